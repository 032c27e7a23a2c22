package io.s3integrity.servlet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.UnsupportedEncodingException;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a servlet gets to see. */
class RequestTest extends OnEachContainer {
  private static final String FORM = "Content-Type: application/x-www-form-urlencoded";
  private static final String STREAMING =
      "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER¦X-Amz-Trailer: x-amz-checksum-crc32";

  private final List<Object> seen = new CopyOnWriteArrayList<>();

  private static byte[] chunked(String headers, String body) {
    String wire = Bytes.text(Bytes.wire(body));
    return Bytes.wire(
        "PUT /b/k HTTP/1.1¦Host: h¦Transfer-Encoding: chunked¦%s¦¦%s0¦¦"
            .formatted(headers, wire.isEmpty() ? "" : "%x¦%s¦".formatted(wire.length(), wire)));
  }

  private void describe(HttpServletRequest request) {
    seen.add(request.getContentLength() + " " + request.getContentLengthLong());
    seen.add(request.getIntHeader("CONTENT-LENGTH") + " " + request.getHeader("Content-length"));
    seen.add(request.getIntHeader("X-Amz-Decoded-Content-Length"));
    seen.add(request.getDateHeader("x-amz-trailer"));
    Collections.list(request.getHeaderNames()).stream()
        .map(name -> name.toLowerCase(Locale.ROOT) + Collections.list(request.getHeaders(name)))
        .sorted()
        .forEach(seen::add);
  }

  @Test
  void theHeadersDescribeThePayload() throws IOException {
    APP.servlet = (request, response) -> describe(request);
    String body = "5¦hello¦0¦x-amz-checksum-crc32:NhCmhg==¦¦";
    send(
        chunked(
            STREAMING
                + "¦x-amz-decoded-content-length: 5¦Content-Encoding: gzip,aws-chunked"
                + "¦x-amz-sdk-checksum-algorithm: CRC32",
            body));
    assertThat(seen)
        .containsExactly(
            "5 5",
            "5 5",
            -1,
            -1L,
            "content-encoding[gzip]",
            "content-length[5]",
            "host[h]",
            "x-amz-content-sha256[UNSIGNED-PAYLOAD]");
    seen.clear();
    put(body, STREAMING, "Content-Encoding: aws-chunked");
    assertThat(seen)
        .containsExactly(
            "-1 -1",
            "-1 null",
            -1,
            -1L,
            "host[127.0.0.1]",
            "transfer-encoding[chunked]",
            "x-amz-content-sha256[UNSIGNED-PAYLOAD]");
  }

  @Test
  void badHeadersAndDamagedEmptyPayloadsNeverReachTheServlet() throws IOException {
    String emptyWithWrongTrailer = "0¦x-amz-checksum-crc32:NhCmhg==¦¦";
    assertThat(
            List.of(
                put("hello", "Content-MD5: x"),
                put("", HELLO_CRC),
                put(emptyWithWrongTrailer, STREAMING, "x-amz-decoded-content-length: 0"),
                put(emptyWithWrongTrailer, STREAMING),
                send(chunked(HELLO_CRC, "")),
                send(Bytes.wire("DELETE /b/k HTTP/1.1¦Host: h¦" + HELLO_CRC + "¦¦"))))
        .map(Client.Response::outcome)
        .startsWith("400 InvalidDigest")
        .containsOnly("400 InvalidDigest", "400 BadDigest");
    assertThat(APP.served).hasValue(0);
    assertThat(send(chunked("x-amz-checksum-crc32: AAAAAA==", "")).status()).isEqualTo(200);
  }

  @Test
  void aParserGetsNothingOfTheLastPieceOfADamagedPayload() throws IOException {
    APP.servlet = (request, response) -> seen.add(request.getInputStream().read(new byte[99]));
    assertThat(put("jello", HELLO_CRC).outcome()).isEqualTo("400 BadDigest");
    assertThat(put("hello", HELLO_CRC).status()).isEqualTo(200);
    assertThat(seen).containsExactly(5);
  }

  @Test
  void theResultComesWithTheEndOfThePayload() throws IOException {
    APP.servlet =
        (request, response) -> {
          seen.add(IntegrityFilter.upload(request).operation().name());
          request.getInputStream().skipNBytes(4);
          seen.add(catchThrowable(() -> IntegrityFilter.result(request)).getClass());
          request.getInputStream().skipNBytes(1);
          seen.add(IntegrityFilter.result(request).size());
          IntegrityFilter.responseHeaders(request).forEach(response::setHeader);
        };
    assertThat(put("hello", HELLO_CRC).headers())
        .containsEntry("etag", HELLO_ETAG)
        .containsEntry("x-amz-checksum-crc32", "NhCmhg==");
    assertThat(seen).containsExactly("PUT_OBJECT", IllegalStateException.class, 5L);
  }

  @Test
  void aFailureStays() throws IOException {
    APP.servlet =
        (request, response) -> {
          seen.add(catchThrowable(request.getInputStream()::readAllBytes));
          seen.add(catchThrowable(request.getInputStream()::read));
          seen.add(catchThrowable(() -> IntegrityFilter.result(request)));
        };
    put("jello", HELLO_CRC);
    assertThat(seen).hasSize(3).containsOnly(seen.get(0)).doesNotContainNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"PUT", "POST"})
  void aFormTypeLeavesTheBodyToTheServlet(String method) throws IOException {
    APP.filter =
        IntegrityFilter.builder(
                request ->
                    Optional.ofNullable(request.getParameter("x-a")).map(a -> Application.POLICY))
            .build();
    APP.servlet =
        (request, response) -> {
          seen.add(
              List.of(request.getParameterValues("x-a"))
                  + " "
                  + request.getParameterMap().keySet());
          assertThat(catchThrowable(request::getParts)).isInstanceOf(ServletException.class);
          stored.add(request.getInputStream().readAllBytes());
        };
    String line = method + " /b/k?x-a=%C3%BC+1&x-a";
    assertThat(Client.call(endpoint(), line, Bytes.wire("hello"), FORM, HELLO_CRC).status())
        .isEqualTo(200);
    assertThat(Client.call(endpoint(), line, Bytes.wire("a=b&c"), FORM, HELLO_CRC).outcome())
        .isEqualTo("400 BadDigest");
    assertThat(seen).containsOnly("[ü 1, ] [x-a]");
    assertThat(storedTexts()).containsExactly("hello");
  }

  @Test
  void aBodyThatAFormParserTookIsNotStoredAsAnEmptyOne() throws IOException {
    APP.servlet =
        (request, response) -> {
          request.getInputStream().readAllBytes();
          stored.add(request.getInputStream().readAllBytes());
        };
    assertThat(put("hello", FORM).status()).isEqualTo(500);

    APP.servlet = Style.BLOCKING.storingIn(stored::add);
    APP.before =
        (request, response, chain) -> {
          request.getInputStream().readAllBytes();
          chain.doFilter(request, response);
        };
    assertThat(put("hello", FORM).outcome()).isEqualTo("400 IncompleteBody");
    assertThat(send(chunked(FORM, "hello")).outcome()).isEqualTo("500 InternalError");
    assertThat(stored).isEmpty();
  }

  @Test
  void aPolicySourceRefusesBoundsOrPassesOn() throws IOException {
    APP.filter =
        IntegrityFilter.builder(
                request ->
                    switch (request.getHeader("x-policy")) {
                      case "none" -> Optional.empty();
                      case "small" -> Optional.of(Application.POLICY.withSizeBounds(0, 4));
                      default ->
                          throw new RequestRefusedException(S3Error.of(404, "NoSuchBucket", "No"));
                    })
            .build();
    assertThat(put("hello", "x-policy: small").outcome()).isEqualTo("400 EntityTooLarge");
    assertThat(put("hello", "x-policy: other").outcome()).isEqualTo("404 NoSuchBucket");
    assertThat(put("jello", "x-policy: none", HELLO_CRC).status()).isEqualTo(200);
    assertThat(storedTexts()).containsExactly("jello");
  }

  @Test
  void aSecondFilterIsNotSkippedInSilence() throws IOException {
    APP.before = new IntegrityFilter(Application.POLICY);
    assertThat(put("hello").status()).isEqualTo(500);
    assertThat(APP.served).hasValue(0);
  }

  @Test
  void aReaderUsesTheRequestsCharset() throws IOException {
    APP.servlet =
        (request, response) -> {
          seen.add(request.getReader().readLine());
          seen.add(catchThrowable(request::getInputStream).getClass());
        };
    put("Ã¼", "Content-Type: text/plain; charset=UTF-8");
    assertThat(seen).containsExactly("ü", IllegalStateException.class);
  }

  @Test
  void aServletChoosesTheCharsetOfABodyWithoutALength() throws IOException {
    APP.servlet =
        (request, response) -> {
          seen.add(catchThrowable(() -> request.setCharacterEncoding("none")).getClass());
          request.setCharacterEncoding("utf-8");
          seen.add(request.getReader().readLine());
          request.setCharacterEncoding("UTF-16");
          seen.add(Charset.forName(request.getCharacterEncoding()).name());
        };
    send(chunked("A: b", "Ã¼"));
    assertThat(seen).containsExactly(UnsupportedEncodingException.class, "ü", "UTF-8");
  }

  @Test
  void aConditionInTheQueryIsAHeaderToTheServlet() throws IOException {
    APP.servlet =
        (request, response) -> {
          seen.add(IntegrityFilter.upload(request).operation().name());
          seen.add(request.getHeader("If-Match"));
          seen.add(request.getDateHeader("If-Unmodified-Since"));
        };
    String query = "If-Match=e&If-Unmodified-Since=Thu,%2001%20Jan%201970%2000:00:01%20GMT";
    Client.call(endpoint(), "PUT /b/k?" + query, new byte[1]);
    assertThat(seen).containsExactly("PUT_OBJECT", "e", 1000L);
  }

  @Test
  void aRefusalThatAPolicySourceHasWrappedIsStillOne() throws IOException {
    APP.filter =
        IntegrityFilter.builder(
                request -> {
                  throw new UncheckedIOException(
                      new RequestRefusedException(S3Error.of(404, "NoSuchBucket", "No")));
                })
            .build();
    assertThat(put("hello").outcome()).isEqualTo("404 NoSuchBucket");
  }
}

package io.s3integrity.servlet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ReadListener;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the client gets, whatever the servlet does. */
class ResponseTest extends OnEachContainer {
  private static final byte[] LARGE = Bytes.random(300_000, 1);
  private static final String MD5 = Base64.getEncoder().encodeToString(DigestUtils.md5(LARGE));

  private static Client.Response putLarge(byte[] body) throws IOException {
    return Client.call(endpoint(), "PUT /b/k", body, "Content-MD5: " + MD5);
  }

  static List<Application.Servlet> servletsThatDoNotReadAll() {
    return List.of(
        (request, response) -> response.setStatus(204),
        (request, response) -> request.getInputStream().close(),
        (request, response) -> request.getInputStream().skipNBytes(99),
        (request, response) -> request.startAsync().complete(),
        (request, response) -> {
          AsyncContext async = request.startAsync();
          request.getInputStream().setReadListener(onData(async::complete));
        });
  }

  private static ReadListener onData(Runnable action) {
    return new ReadListener() {
      @Override
      public void onDataAvailable() {
        action.run();
      }

      @Override
      public void onAllDataRead() {}

      @Override
      public void onError(Throwable cause) {}
    };
  }

  @Test
  void aSuccessWaitsForTheVerdictOfWhatWasNotRead() throws IOException {
    for (Application.Servlet servlet : servletsThatDoNotReadAll()) {
      APP.servlet = servlet;
      assertThat(putLarge(LARGE).status()).isIn(200, 204);
      assertThat(putLarge(Bytes.flip(LARGE, 5)).outcome()).isEqualTo("400 BadDigest");
    }
  }

  @Test
  void aServletsOwnRefusalDoesNotWaitForTheBody() throws IOException {
    APP.servlet =
        (request, response) -> {
          response.setStatus(404);
          response.setContentLength(2);
          response.getWriter().append("no").flush();
        };
    try (var client = new Client(endpoint())) {
      Client.Response response = client.head("PUT /b/k", 99).write(new byte[1]).read();
      assertThat(response.status() + response.text()).isEqualTo("404no");
    }
  }

  @Test
  void aServletMayThrowAnyOfS3sErrors() throws IOException {
    APP.servlet =
        (request, response) -> {
          throw new IllegalStateException(
              new RequestRefusedException(S3Error.of(404, "NoSuchKey", "<ü>")));
        };
    assertThat(put("hello").value("Message")).isEqualTo("<ü>");
    assertThat(Client.call(endpoint(), "GET /b/k", new byte[0]).outcome())
        .isEqualTo("404 NoSuchKey");
    APP.servlet =
        (request, response) -> {
          throw new IOException("disk full");
        };
    assertThat(put("hello").status()).isEqualTo(500);
  }

  @Test
  void anErrorKeepsTheHeadersOfEarlierFiltersAndNotTheServlets() throws IOException {
    APP.before =
        (request, response, chain) -> {
          ((HttpServletResponse) response).setHeader("Access-Control-Allow-Origin", "*");
          chain.doFilter(request, response);
        };
    APP.servlet =
        (request, response) -> {
          response.setHeader("ETag", "early");
          var unused = catchThrowable(request.getInputStream()::readAllBytes);
          response.setHeader("x-late", "1");
          response.setContentType("text/plain");
        };
    assertThat(put("jello", HELLO_CRC).headers())
        .containsEntry("access-control-allow-origin", "*")
        .containsEntry("content-type", "application/xml")
        .doesNotContainKeys("etag", "x-late");
  }

  @ParameterizedTest
  @EnumSource(names = {"SWALLOWING", "ON_ANOTHER_THREAD", "LISTENING"})
  void aLongSuccessThatIsWrittenFirstIsTakenBack(Style style) throws IOException {
    APP.servlet =
        (request, response) -> {
          response.setContentLength(LARGE.length);
          response.getOutputStream().write(LARGE);
          style.storingIn(stored::add).serve(request, response);
        };
    assertThat(put("hello", HELLO_CRC).body()).isEqualTo(LARGE);
    assertThat(put("jello", HELLO_CRC).outcome()).isEqualTo("400 BadDigest");
    assertThat(storedTexts()).containsExactly("hello");
  }

  @Test
  void bytesThatWereWrittenAsAnErrorCannotPushASuccessOut() throws IOException {
    APP.servlet =
        (request, response) -> {
          var mostOfTheBuffer = new byte[response.getBufferSize() * 3 / 4];
          response.setStatus(500);
          response.getOutputStream().write(mostOfTheBuffer);
          response.setStatus(200);
          response.getOutputStream().write(mostOfTheBuffer);
        };
    assertThat(put("hello", HELLO_CRC).status()).isEqualTo(200);
    assertThat(put("jello", HELLO_CRC).outcome()).isEqualTo("400 BadDigest");
  }

  @Test
  void aSuccessThatIsTooLongToHoldCostsTheServletItsPayload() throws Exception {
    var reads = new LinkedBlockingQueue<Throwable>();
    APP.servlet =
        (request, response) -> {
          response.setContentLength(4 * LARGE.length);
          for (int i = 0; i < 4; i++) {
            response.getOutputStream().write(LARGE);
          }
          reads.add(catchThrowable(request.getInputStream()::read));
          reads.add(catchThrowable(() -> IntegrityFilter.result(request)));
        };
    assertThat(put("hello", HELLO_CRC).body()).hasSize(4 * LARGE.length);
    assertThat(reads.take()).isExactlyInstanceOf(IOException.class);
    assertThat(reads.take()).isInstanceOf(IllegalStateException.class);
    assertThat(put("jello", HELLO_CRC).outcome()).isEqualTo("400 BadDigest");
  }

  @ParameterizedTest
  @EnumSource(names = {"BLOCKING", "ON_ANOTHER_THREAD"})
  void aClientThatKeepsSendingReadsTheError(Style style) throws IOException {
    assumeFalse(
        style != Style.BLOCKING && container == Container.TOMCAT && Container.HAS_SERVLET_6_1,
        "Tomcat 11 closes the body with the response, and discards none for an asynchronous servlet");
    APP.servlet = style.storingIn(stored::add);
    var body = new byte[16 << 20];
    for (String fault :
        List.of(
            "Content-MD5: x",
            "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER¦x-amz-decoded-content-length: 9")) {
      assertThat(Client.call(endpoint(), "PUT /b/k", body, fault).status()).isEqualTo(400);
    }
  }

  @Test
  void aClientThatWaitsToContinueGetsTheErrorWithoutSending() throws IOException {
    try (var client = new Client(endpoint())) {
      client.head("PUT /b/k", 1 << 30, "Expect: 100-continue", "Content-MD5: x");
      assertThat(client.read().outcome()).isEqualTo("400 InvalidDigest");
    }
  }

  @Test
  void aListenersOwnFailureIsNoSuccessAndNoFaultOfTheClients() throws IOException {
    APP.servlet =
        (request, response) -> {
          request.startAsync().setTimeout(500);
          request
              .getInputStream()
              .setReadListener(
                  onData(
                      () -> {
                        throw new IllegalStateException("disk full");
                      }));
        };
    try (var client = new Client(endpoint())) {
      client.head("PUT /b/k", 5, "Connection: close").write(Bytes.wire("hello"));
      assertThat(Bytes.text(client.in.readAllBytes())).matches("(?s)|HTTP/1.1 500.*");
    }
  }

  @Test
  void aLengthThatAnEarlierFilterSetEndsNoResponseEarly() throws IOException {
    APP.before =
        (request, response, chain) -> {
          response.setContentLength(2);
          chain.doFilter(request, response);
        };
    APP.servlet = (request, response) -> response.getOutputStream().print("ok");
    assertThat(put("hello", HELLO_CRC).text()).isEqualTo("ok");
    Client.Response refusal = put("jello", HELLO_CRC);
    assertThat(refusal.outcome()).isEqualTo("400 BadDigest");
  }

  @Test
  void aSuccessThatIsSentAsAnErrorWaitsToo() throws IOException {
    APP.servlet = (request, response) -> response.sendError(200);
    assertThat(put("hello", HELLO_CRC).status()).isEqualTo(200);
    assertThat(put("jello", HELLO_CRC).outcome()).isEqualTo("400 BadDigest");
  }

  @Test
  void noRedirectOfServlet61TakesThePlaceOfARefusal() throws IOException {
    assumeTrue(Container.HAS_SERVLET_6_1);
    for (Application.Servlet redirect :
        List.<Application.Servlet>of(
            (request, response) -> response.sendRedirect("/done", 303),
            (request, response) -> response.sendRedirect("/done", false),
            (request, response) -> response.sendRedirect("/done", 307, true))) {
      APP.servlet =
          (request, response) -> {
            var unused = catchThrowable(request.getInputStream()::readAllBytes);
            redirect.serve(request, response);
          };
      assertThat(put("hello", HELLO_CRC).status()).isIn(302, 303, 307);
      assertThat(put("jello", HELLO_CRC).outcome()).isEqualTo("400 BadDigest");
    }
    APP.servlet = (request, response) -> response.sendRedirect("/done", 201);
    assertThat(put("hello", HELLO_CRC).status()).isEqualTo(201);
    assertThat(put("jello", HELLO_CRC).outcome()).isEqualTo("400 BadDigest");
  }

  @Test
  void theBuffersOfServlet61GoThroughTheFilter() throws IOException {
    assumeTrue(Container.HAS_SERVLET_6_1);
    APP.servlet =
        (request, response) -> {
          response.setContentLength(2);
          response.getOutputStream().write(ByteBuffer.wrap(Bytes.wire("ok")));
          var buffer = ByteBuffer.allocate(9);
          int count = request.getInputStream().read(buffer);
          stored.add(Arrays.copyOf(buffer.array(), count));
        };
    assertThat(put("hello", HELLO_CRC).text()).isEqualTo("ok");
    assertThat(put("jello", HELLO_CRC).outcome()).isEqualTo("400 BadDigest");
    assertThat(storedTexts()).containsExactly("hello");
  }

  @Test
  void aServletReadsBackTheLengthThatIsHeld() throws IOException {
    List<Object> seen = new CopyOnWriteArrayList<>();
    APP.servlet =
        (request, response) -> {
          response.setContentLength(2);
          seen.add(String.valueOf(response.getHeader("content-length")));
          seen.add(List.copyOf(response.getHeaders("Content-Length")));
          seen.add(response.getHeaderNames().stream().anyMatch("Content-Length"::equalsIgnoreCase));
          response.reset();
          seen.add(response.containsHeader("Content-Length"));
        };
    put("hello");
    assertThat(seen).containsExactly("2", List.of("2"), true, false);
  }
}

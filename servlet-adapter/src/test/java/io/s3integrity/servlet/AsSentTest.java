package io.s3integrity.servlet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import io.s3integrity.testing.Recording;
import jakarta.servlet.Filter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A servlet that has its own decoder sees what it would see without the filter, but for damage. */
class AsSentTest extends OnEachContainer {
  private static final Filter AS_SENT =
      IntegrityFilter.builder(Application.POLICY).asSent().build();

  @BeforeEach
  void workAsSent() {
    APP.filter = AS_SENT;
  }

  @Test
  void everyRecordingArrivesAsWithoutTheFilter() throws IOException {
    for (Recording recording : Recording.all()) {
      List<Object> expected = seenBehind(OtherFilter.NONE, recording.bytes());
      assertThat(seenBehind(AS_SENT, recording.bytes())).as("%s", recording).isEqualTo(expected);
      if (!RecordingsTest.ODD.contains(recording.name())) {
        assertThat(expected).contains(DigestUtils.md5Hex(recording.body()), 200);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GET /healthz HTTP/1.1¦x-amz-content-sha256: nonsense¦¦",
        "POST /login?a=1 HTTP/1.1¦Content-Type: application/x-www-form-urlencoded¦Content-Length: 3¦¦b=2",
        "POST /b HTTP/1.1¦Content-Type: multipart/form-data; boundary=x¦Content-MD5: x¦Content-Length: 2¦¦ab",
        "POST /login?a=1&delete=1 HTTP/1.1¦Content-Type: application/x-www-form-urlencoded¦Content-Length: 3¦¦b=2",
        "PUT /login?a=1 HTTP/1.1¦Content-Type: application/x-www-form-urlencoded¦Content-Length: 3¦¦b=2",
        "POST /b?delete HTTP/1.1¦Content-Length: 2¦¦ab",
        "PUT /b/k HTTP/1.1¦x-amz-copy-source: b/j¦Content-Length: 0¦¦",
        "PUT /b/k?If-Match=a HTTP/1.1¦x-amz-write-offset-bytes: 1¦Content-Length: 2¦¦ab",
        "PUT /b/k HTTP/1.1¦Transfer-Encoding: chunked¦¦2¦ab¦0¦¦",
        "PUT /b/k HTTP/1.1¦¦"
      })
  void soDoesAnyOtherRequest(String text) throws IOException {
    byte[] request = Bytes.wire(text.replaceFirst("¦", "¦Host: h¦"));
    assertThat(seenBehind(AS_SENT, request))
        .contains(200)
        .isEqualTo(seenBehind(OtherFilter.NONE, request));
  }

  @Test
  void aDecoderThatStopsAtTheEndOfThePayloadHasTheVerdict() throws IOException {
    for (Recording recording : Recording.all()) {
      if (RecordingsTest.ODD.contains(recording.name())) {
        continue;
      }
      APP.servlet =
          (request, response) -> {
            request.getInputStream().readNBytes(recording.payloadEnd());
            response.setHeader("etag", IntegrityFilter.result(request).etag().toString());
          };
      assertThat(send(recording.bytes()).headers()).containsEntry("etag", recording.md5Hex());
    }
  }

  @Test
  void oneByteShortOfItThereIsNone() throws IOException {
    Recording recording = Recording.named("java2-sync-signed-trailer-crc32-gzip");
    APP.servlet =
        (request, response) -> {
          request.getInputStream().readNBytes(recording.payloadEnd() - 1);
          assertThatIllegalStateException().isThrownBy(() -> IntegrityFilter.result(request));
          response.setStatus(201);
        };
    assertThat(send(recording.bytes()).status()).isEqualTo(201);
  }

  @Test
  void aDamagedRecordingEndsBeforeItsPayload() throws IOException {
    APP.servlet =
        (request, response) -> {
          var got = new ByteArrayOutputStream();
          try {
            request.getInputStream().transferTo(got);
          } catch (IOException e) {
            // It answers with a success, as if nothing were wrong.
            stored.add(got.toByteArray());
          }
        };
    for (Recording recording : Recording.all()) {
      if (RecordingsTest.ODD.contains(recording.name())) {
        continue;
      }
      for (byte[] body : recording.damagedBodies().values()) {
        stored.clear();
        assertThat(send(recording.withBody(body)).outcome()).matches("40[03] \\w+");
        assertThat(stored)
            .as("%s", recording)
            .hasSize(recording.size() == 0 ? 0 : 1)
            .allMatch(got -> got.length < recording.payloadEnd())
            .allMatch(got -> Arrays.mismatch(got, body) == got.length);
      }
    }
  }

  @Test
  void moreFramingThanOneReadCanWait() throws IOException {
    String trailer = HELLO_CRC + " ".repeat(990) + "¦";
    String body = "5¦hello¦" + "0".repeat(1000) + "¦" + trailer.repeat(8) + "¦" + "x".repeat(8000);
    Client.Response response =
        put(
            body,
            "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER",
            "x-amz-trailer: x-amz-checksum-crc32");
    assertThat(response.status()).isEqualTo(200);
    assertThat(stored).containsExactly(Bytes.wire(body));
  }

  @Test
  void aGateTakesNoRequestAsSent() {
    assertThatIllegalStateException().isThrownBy(IntegrityFilter.builder(Application.GATE)::asSent);
  }

  /** Returns all that a servlet can learn of a request, and the status that its client gets. */
  private static List<Object> seenBehind(Filter filter, byte[] wire) throws IOException {
    List<Object> seen = new CopyOnWriteArrayList<>();
    APP.filter = filter;
    APP.servlet =
        (request, response) -> {
          for (String name : Collections.list(request.getHeaderNames())) {
            seen.add(name + Collections.list(request.getHeaders(name)));
          }
          seen.add(request.getContentLength() + " " + request.getContentLengthLong());
          if (request.getRequestURI().equals("/login")) {
            seen.add(request.getParameter("a") + request.getParameter("b"));
          }
          seen.add(DigestUtils.md5Hex(request.getInputStream()));
          seen.add(request.isTrailerFieldsReady() ? request.getTrailerFields().toString() : "");
        };
    int status = send(wire).status();
    List<Object> all = new ArrayList<>(seen);
    all.add(status);
    return all;
  }
}

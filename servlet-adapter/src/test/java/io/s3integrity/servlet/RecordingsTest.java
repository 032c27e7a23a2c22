package io.s3integrity.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import io.s3integrity.testing.Recording;
import jakarta.servlet.DispatcherType;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RecordingsTest extends OnEachContainer {
  /** A container may refuse a repeated length, or a path with two slashes in a row. */
  static final Set<String> ODD =
      Set.of("rclone-presigned-content-md5.http", "botocore-hex-header-crc32-odd-key.http");

  private static final List<Recording> OF_EACH_KIND =
      List.of(
          Recording.named("java2-sync-signed-trailer-crc32"),
          Recording.named("java2-sync-signed-trailer-crc32-empty"),
          Recording.named("botocore-unsigned-trailer-crc32-unknown-length"),
          Recording.named("js3-small-chunks-unsigned-trailer-crc32c"),
          Recording.named("miniojava-hex-header-crc32c"));

  @ParameterizedTest
  @EnumSource(names = {"BLOCKING", "LISTENING"})
  void everyRecordingIsStoredWholeAndNoDamagedFormOfIt(Style style) throws IOException {
    APP.servlet = style.storingIn(stored::add);
    for (Recording recording : Recording.all()) {
      check(recording);
    }
  }

  @ParameterizedTest
  @EnumSource
  void howeverTheServletReads(Style style) throws IOException {
    APP.servlet = style.storingIn(stored::add);
    for (Set<DispatcherType> mapping : List.of(APP.mappedTo, Set.of(DispatcherType.REQUEST))) {
      APP.mappedTo = mapping;
      for (Recording recording : OF_EACH_KIND) {
        check(recording);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SWALLOWING", "ON_ANOTHER_THREAD", "LISTENING", "LISTENING_WITH_PAUSES"})
  void inSmallPiecesOnOneConnection(Style style) throws Exception {
    APP.servlet = style.storingIn(stored::add);
    Recording recording = Recording.named("java2-sync-signed-trailer-crc32-gzip");
    byte[] bad = recording.withBody(recording.damagedBodies().get("trailer signature"));
    try (var client = new Client(endpoint())) {
      for (byte[] request : List.of(recording.bytes(), recording.bytes(), bad)) {
        for (byte[] piece : Bytes.split(request, 211)) {
          client.write(piece);
          Thread.sleep(1);
        }
        assertThat(client.read().status()).isEqualTo(Arrays.equals(request, bad) ? 403 : 200);
      }
    }
    assertThat(stored).map(DigestUtils::md5Hex).hasSize(2).containsOnly(recording.md5Hex());
  }

  @ParameterizedTest
  @EnumSource(names = {"BLOCKING", "SWALLOWING", "ON_ANOTHER_THREAD", "LISTENING"})
  void aBodyThatIsCutShortOrBadlyChunkedIsNoSuccess(Style style) throws IOException {
    APP.servlet = style.storingIn(stored::add);
    String head = "PUT /b/k HTTP/1.1¦Host: h¦";
    for (String request :
        List.of(
            head + "Content-Length: 9¦¦hello",
            head + "Transfer-Encoding: chunked¦¦5¦hello¦",
            head + HELLO_CRC + "¦Transfer-Encoding: chunked¦¦4¦hell¦zz¦¦")) {
      try (var client = new Client(endpoint())) {
        client.write(Bytes.wire(request)).socket.shutdownOutput();
        // A container may close a broken connection without a word.
        assertThat(Bytes.text(client.in.readAllBytes())).as(request).matches("(?s)|HTTP/1.1 400.*");
      }
    }
    assertThat(stored).isEmpty();
  }

  @Test
  void withAuthentication() throws IOException {
    APP.filter =
        IntegrityFilter.builder(UploadPolicy.compatible())
            .authenticate(
                RequestAuthenticator.create().withoutClockChecks(),
                KeyLookup.of("test", Recording.SECRET))
            .md5Lanes()
            .build();
    Map<String, String> refused = new TreeMap<>();
    for (Recording recording : Recording.all()) {
      int admitted = APP.admitted.get();
      Client.Response response = send(recording.bytes());
      if (response.status() != 200 && APP.admitted.get() > admitted) {
        refused.put(recording.name(), response.outcome());
      }
    }
    assertThat(refused)
        .isEqualTo(
            Map.of(
                "boto3-sigv2-content-md5.http", "400 InvalidRequest",
                "botocore-anonymous-unsigned-trailer-crc32.http", "403 AccessDenied",
                "curl-sigv4-no-content-sha256.http", "400 InvalidRequest"));
    stored.clear();
    assertThat(send(Bytes.flip(OF_EACH_KIND.get(0).bytes(), "PUT /".length())).outcome())
        .isEqualTo("403 SignatureDoesNotMatch");
    assertThat(stored).isEmpty();
  }

  private void check(Recording recording) throws IOException {
    stored.clear();
    int admitted = APP.admitted.get();
    int status = send(recording.bytes()).status();
    if (APP.admitted.get() == admitted && ODD.contains(recording.name())) {
      return;
    }
    assertThat(status).as(recording.name()).isEqualTo(200);
    for (Map.Entry<String, byte[]> damaged : recording.damagedBodies().entrySet()) {
      assertThat(send(recording.withBody(damaged.getValue())).outcome())
          .as(recording + ": " + damaged.getKey())
          .matches(
              "400 (BadDigest|XAmzContentSHA256Mismatch|.*Trailer.*|InvalidRequest)|403 Signature.*");
    }
    assertThat(stored)
        .as(recording.name())
        .map(DigestUtils::md5Hex)
        .containsExactly(recording.md5Hex());
  }
}

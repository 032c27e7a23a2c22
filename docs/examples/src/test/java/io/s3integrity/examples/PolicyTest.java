package io.s3integrity.examples;

import static io.s3integrity.ChecksumAlgorithm.SHA256;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.TooLargeException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import io.s3integrity.verify.Expectations;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;

/** The examples of policies and operations on the streams page. */
class PolicyTest {
  @Test
  void refinesAPolicy() throws IOException {
    Map<String, String> secrets = Map.of("test", Recording.SECRET);
    var policy =
        UploadPolicy.compatible()
            .withSigningKeys(id -> Optional.ofNullable(secrets.get(id)).map(SigningKey::fromSecret))
            .withSizeBounds(0, 100 << 20)
            .withExpectations(Expectations.builder().compute(SHA256).build());
    Recording sent = Recording.named("java2-sync-signed-trailer-crc32");
    var upload = UploadRequest.parse("PUT", "/b/k", Headers.of(sent.headers()), policy);
    try (var body = upload.open(Bytes.stream(sent.body()))) {
      String sha256 = DigestUtils.sha256Hex(body);
      assertThat(body.result().checksum(SHA256).orElseThrow().toHex()).isEqualTo(sha256);
    }
  }

  @Test
  void namesTheOperation() throws IOException {
    Headers headers = Headers.of(Map.of("Content-Length", "5"));
    var policy = UploadPolicy.compatible();
    var mine = policy.withOperation(Operation.PUT_OBJECT);
    var upload = UploadRequest.parse("PUT", "/bucket/key?archive", headers, mine);
    assertThat(upload.operation()).isEqualTo(Operation.PUT_OBJECT);
    assertThat(Operation.of("PUT", "/bucket/key?archive", headers)).isEqualTo(Operation.OTHER);
  }

  @Test
  void namesTheCall() {
    Headers headers = Headers.none();
    Optional<String> call = Operation.callName("POST", "/bucket/key?uploads", headers);
    assertThat(call).hasValue("CreateMultipartUpload");
  }

  @Test
  void checksAFormsFile() throws IOException {
    assertThat(postForm("hello")).isEqualTo("hello");
    assertThatThrownBy(() -> postForm("hallo")).hasMessageStartingWith("BadDigest");
    assertThatThrownBy(() -> postForm("a".repeat(4097))).isInstanceOf(TooLargeException.class);
  }

  private static String postForm(String content) throws IOException {
    Map<String, String> fields = Map.of("x-amz-checksum-crc32", "NhCmhg==");
    var policy = UploadPolicy.compatible();
    InputStream file = Bytes.stream(Bytes.wire(content));
    var staging = new ByteArrayOutputStream();
    var form = UploadRequest.parseForm(Headers.of(fields), policy.withSizeBounds(1, 4096));
    try (var payload = form.open(file)) {
      payload.transferTo(staging);
    }
    return Bytes.text(staging.toByteArray());
  }

  @Test
  void takesAChecksumFromHttpTrailers() throws IOException {
    Headers headers =
        Headers.of(Map.of("Transfer-Encoding", "chunked", "Trailer", "x-amz-checksum-crc32"));
    var upload = UploadRequest.parse("PUT", "/b/k", headers, UploadPolicy.compatible());
    InputStream body = Bytes.stream(Bytes.wire("jello"));
    Map<String, String> httpTrailers = Map.of("x-amz-checksum-crc32", "NhCmhg==");
    var payload = upload.open(body, () -> Headers.of(httpTrailers)); // asked for at the body's end
    assertThatThrownBy(payload::readAllBytes).hasMessageStartingWith("BadDigest");
  }

  @Test
  void correctsHeaders() throws IOException {
    Recording sent = Recording.named("java2-sync-unsigned-trailer-crc32");
    var upload =
        UploadRequest.parse("PUT", "/b/k", Headers.of(sent.headers()), UploadPolicy.compatible());
    Map<String, String> forwarded = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    sent.headers().forEach(header -> forwarded.put(header.getKey(), header.getValue()));
    upload
        .headerCorrections()
        .forEach(
            (name, value) ->
                value.ifPresentOrElse(v -> forwarded.put(name, v), () -> forwarded.remove(name)));
    assertThat(forwarded)
        .containsEntry("Content-Length", Long.toString(sent.size()))
        .doesNotContainKey("x-amz-trailer");
  }
}

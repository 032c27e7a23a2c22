package io.s3integrity.examples;

import static io.s3integrity.ChecksumAlgorithm.CRC32;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.s3integrity.Checksum;
import io.s3integrity.ETag;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.chunked.AwsChunkedEncoder;
import io.s3integrity.chunked.SignatureSeed;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.download.Download;
import io.s3integrity.download.VerifiedDownload;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.file.StagedUpload;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.stream.Digests;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import io.s3integrity.testing.SigV4;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.TransformedInputStream;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.zip.DeflaterInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StreamsTest {
  private static final String HELLO_ETAG = "5d41402abc4b2a76b9719d911017c592";
  private static final Recording UPLOAD = Recording.named("java2-sync-signed-trailer-crc32");

  /** The recordings were signed long ago. */
  private static final RequestAuthenticator AUTHENTICATOR =
      RequestAuthenticator.create().withoutClockChecks();

  private final InputStream in = Bytes.stream(Bytes.wire("hello"));
  private final ByteArrayOutputStream staging = new ByteArrayOutputStream();
  private final List<Object> committed = new ArrayList<>();

  private void commit(Object result) {
    committed.add(result);
  }

  @Test
  void request() throws IOException {
    put(UPLOAD, AUTHENTICATOR);
    assertThat(committed).containsExactly(ETag.parse(UPLOAD.md5Hex()));
  }

  @Test
  void anotherCallCommitsNothing() {
    Recording other =
        Recording.all().stream()
            .filter(each -> !each.operation().equals("PutObject"))
            .findFirst()
            .orElseThrow();
    assertThatThrownBy(() -> put(other, AUTHENTICATOR)).hasMessageStartingWith("NotImplemented");
    assertThat(committed).isEmpty();
  }

  private void put(Recording request, RequestAuthenticator authenticator) throws IOException {
    String target = request.target();
    String method = request.method();
    Headers headers = Headers.of(request.headers());
    InputStream body = Bytes.stream(request.body());
    KeyLookup keys = KeyLookup.of("test", Recording.SECRET);
    var signature = authenticator.verify(method, target, headers, keys).orElseThrow();
    var policy = UploadPolicy.compatible().withSeed(signature.seed());
    var upload = UploadRequest.parse(method, target, headers, policy);
    upload.require(Operation.PUT_OBJECT); // a copy or ?tagging is a PUT too
    try (var payload = upload.open(body)) {
      payload.transferTo(staging); // throws IntegrityException, with S3's status and XML
      commit(payload.result().etag()); // there is a result only if every check passed
    }
  }

  @Test
  void stagesAndThenCommits(@TempDir Path directory) throws IOException {
    var upload =
        UploadRequest.parse(
            "PUT", "/b/k", Headers.of(Map.of("Content-Length", "5")), UploadPolicy.strict());
    List<ByteBuffer> buffers = List.of(UTF_8.encode("hel"), UTF_8.encode("lo"));
    Path file = directory.resolve("k");
    try (var staged = StagedUpload.in(directory, upload)) {
      for (ByteBuffer buffer : buffers) {
        staged.write(buffer);
      }
      var record = IntegrityRecord.of(upload, staged.finish()); // the verdict
      commit(record); // your own steps, such as testing a condition and storing the record
      staged.commit(file); // the move
    }
    assertThat(file).hasContent("hello");
    assertThat(committed.toString()).contains(HELLO_ETAG);
  }

  @Test
  void expectations() throws IOException {
    var expected =
        Expectations.builder()
            .size(5)
            .contentMd5("XUFAKrxLKna5cZ2REBfFkg==")
            .compute(CRC32)
            .build();
    try (var payload = VerifyingInputStream.of(in, expected)) {
      payload.transferTo(staging);
      commit(payload.result().checksum(CRC32).orElseThrow());
    }
    assertThat(committed).hasToString("[NhCmhg==]");
  }

  @Test
  void push() throws IOException {
    var upload =
        UploadRequest.parse(
            "PUT", "/b/k", Headers.of(Map.of("Content-Length", "5")), UploadPolicy.strict());
    List<ByteBuffer> buffers = List.of(UTF_8.encode("hel"), UTF_8.encode("lo"));
    WritableByteChannel channel = Channels.newChannel(staging);
    BodyVerifier verifier = upload.newVerifier();
    for (ByteBuffer buffer : buffers) {
      verifier.update(buffer, channel);
    }
    VerifiedPayload result = verifier.finish(channel);
    assertThat(result.etag() + staging.toString(UTF_8)).isEqualTo(HELLO_ETAG + "hello");
  }

  @Test
  void transform() throws IOException {
    var payload = VerifyingInputStream.of(in, Expectations.none());
    var compressed = TransformedInputStream.of(new DeflaterInputStream(payload), payload);
    compressed.transferTo(staging);
    ETag ofContent = compressed.contentResult().etag();
    assertThat(ofContent).hasToString(HELLO_ETAG);
  }

  @Test
  void encode() throws IOException {
    var encoder = AwsChunkedEncoder.unsigned().withTrailer(CRC32);
    Map<String, String> headers = encoder.headers(5);
    InputStream wire = encoder.encode(in);
    assertThat(wire).hasBinaryContent(Bytes.wire("5¦hello¦0¦x-amz-checksum-crc32:NhCmhg==¦¦"));
    assertThat(headers).containsEntry("x-amz-decoded-content-length", "5");
  }

  @Test
  void download() throws IOException {
    int status = 200;
    Headers responseHeaders = Headers.of(Map.of("ETag", HELLO_ETAG));
    List<String> warnings = new ArrayList<>();
    var download = Download.parse(status, responseHeaders);
    try (var body = download.open(in)) {
      body.transferTo(staging);
      VerifiedDownload result = download.result(body.result());
      if (!result.isContentChecked()) {
        warnings.add("No digest could be compared: " + result.unchecked());
      }
      commit(result.payload().size());
    }
    assertThat(committed).containsExactly(5L);
    assertThat(warnings).isEmpty();
  }

  @Test
  void errors() {
    List<Object> sent = new ArrayList<>();
    BiConsumer<Integer, String> respond = (status, xml) -> sent.addAll(List.of(status, xml));
    Throwable thrown =
        new UncheckedIOException(
            catchThrowableOfType(
                IOException.class, () -> Digests.verify(in, Checksum.parse(CRC32, "AAAAAA=="))));
    String requestId = "7";
    IntegrityException.find(thrown)
        .map(refusal -> refusal.error().with("RequestId", requestId))
        .ifPresent(error -> respond.accept(error.status(), error.toXml()));
    assertThat(sent.toString())
        .contains("400", "<Code>BadDigest</Code>", "<RequestId>7</RequestId>");
  }

  @Test
  void encodeSigned() throws IOException {
    String secret = SigV4.SECRET;
    String accessKeyId = SigV4.ACCESS_KEY;
    String requestSignature = "4f232c4386841ef735655705268965c44a0e4690baa4adea153f7db9fa80a0a9";
    InputStream in = Bytes.stream(Bytes.wire("a".repeat(66560)));
    var seed =
        new SignatureSeed(
            SigningKey.fromSecret(secret),
            accessKeyId,
            "20130524T000000Z", // the request's x-amz-date
            "20130524/us-east-1/s3/aws4_request", // the scope of its credential
            requestSignature); // in hex, as in its Authorization header
    InputStream wire = AwsChunkedEncoder.signed().encode(in, seed);
    // The last signature in the worked example of AWS's guide.
    assertThat(Bytes.text(wire.readAllBytes()))
        .contains("b6c6ea8a5354eaf15b3cb7646744f4275b71ea724fed81ceb9323e279d449df9");
  }

  @Test
  void answerToAnyFailure() {
    Throwable thrown = new IOException("the disk is full");
    List<Object> sent = new ArrayList<>();
    BiConsumer<Integer, String> respond = (status, xml) -> sent.addAll(List.of(status, xml));
    IntegrityException answer = IntegrityException.answerTo(thrown);
    respond.accept(answer.status(), answer.toXml());
    assertThat(sent.toString()).contains("500", "InternalError").doesNotContain("disk");
  }

  @Test
  void anErrorOfTheHost() {
    String bucket = "a&b";
    RequestRefusedException refusal =
        catchThrowableOfType(
            RequestRefusedException.class,
            () -> {
              throw new RequestRefusedException(
                  S3Error.of(404, "NoSuchBucket", "The bucket does not exist.")
                      .with("BucketName", bucket));
            });
    assertThat(refusal.toXml()).contains("<BucketName>a&amp;b</BucketName>");
  }
}

package io.s3integrity.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.ETag;
import io.s3integrity.Lines;
import io.s3integrity.Oracles;
import io.s3integrity.Outcome;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.multipart.CompleteRequest;
import io.s3integrity.object.CheckedRead;
import io.s3integrity.object.CopyRules;
import io.s3integrity.object.DeleteRequest;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.object.Preconditions;
import io.s3integrity.testing.Bytes;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A call checks all that it is given the means to check, or is deprecated. */
class WholeChecksTest {
  private static final UploadPolicy POLICY = UploadPolicy.compatible();
  private static final String COMPLETE =
      "<CompleteMultipartUpload><Part><PartNumber>1</PartNumber><ETag>e</ETag></Part></CompleteMultipartUpload>";
  private static final String DELETE = "<Delete><Object><Key>a</Key></Object></Delete>";

  private static InputStream stream(String text) {
    return Bytes.stream(Bytes.wire(text));
  }

  private static String contentMd5(String body) {
    return "Content-MD5: " + Base64.getEncoder().encodeToString(DigestUtils.md5(body));
  }

  static Stream<List<String>> aCompleteIsComparedWithItsHeaders() {
    return Stream.of(
        List.of(contentMd5(COMPLETE), "BadDigest"),
        List.of(
            "x-amz-content-sha256: " + DigestUtils.sha256Hex(COMPLETE),
            "XAmzContentSHA256Mismatch"),
        List.of("Content-Length: " + COMPLETE.length(), "IncompleteBody"));
  }

  @ParameterizedTest
  @MethodSource
  void aCompleteIsComparedWithItsHeaders(List<String> headerAndError) throws IOException {
    Headers headers = Lines.headers(headerAndError.get(0));
    assertThat(CompleteRequest.parse("u", headers, stream(COMPLETE)).partNumbers())
        .containsExactly(1);
    assertThatThrownBy(
            () -> CompleteRequest.parse("u", headers, stream(COMPLETE.replace(">1<", ">12<"))))
        .hasMessageStartingWith(headerAndError.get(1));
  }

  @Test
  void aCompletesHttpTrailerNeedsAStreamThatChecksIt() throws IOException {
    Headers headers = Lines.headers("Transfer-Encoding: chunked; Trailer: Content-MD5");
    assertThatThrownBy(() -> CompleteRequest.parse("u", headers, stream(COMPLETE)))
        .hasMessageStartingWith("MalformedTrailerError");

    InputStream verified =
        UploadRequest.parse("POST", "/b/k?uploadId=u", headers, POLICY)
            .open(stream(COMPLETE), () -> Lines.headers(contentMd5(COMPLETE)));
    assertThat(CompleteRequest.parse("u", headers, verified).partNumbers()).containsExactly(1);
  }

  @Test
  void aListOfDeletesIsReadFromAVerifiedBody() throws Exception {
    var request =
        UploadRequest.parse("POST", "/b?delete", Lines.headers(contentMd5(DELETE)), POLICY);
    assertThat(DeleteRequest.parse(request.open(stream(DELETE))).objects()).hasSize(1);
    assertThatThrownBy(() -> DeleteRequest.parse(request.open(stream(DELETE.replace('a', 'b')))))
        .hasMessageStartingWith("BadDigest");
  }

  @Test
  @SuppressWarnings("deprecation")
  void whatCannotCheckAllIsDeprecatedAndStillWorks() throws Exception {
    assertThat(DeleteRequest.parse(stream(DELETE)).objects()).hasSize(1);
    Headers headers = Lines.headers("Content-Length: 5");
    assertThat(UploadRequest.parse(headers, POLICY).operation()).isEqualTo(Operation.PUT_OBJECT);
    assertThat(
            UploadRequest.parse(headers, POLICY.withOperation(Operation.UPLOAD_PART)).operation())
        .isEqualTo(Operation.UPLOAD_PART);
    assertThat(
            List.of(
                DeleteRequest.class.getMethod("parse", InputStream.class),
                UploadRequest.class.getMethod("parse", Headers.class, UploadPolicy.class),
                Preconditions.class.getMethod("checkPut", Headers.class, Optional.class),
                Preconditions.class.getMethod("checkWrite", Headers.class, Optional.class)))
        .allMatch(method -> method.isAnnotationPresent(Deprecated.class));
  }

  static Stream<IntegrityRecord> sourcesWithOnlyAnETag() {
    return Stream.of(
        IntegrityRecord.of(Oracles.etag(Bytes.wire("helloworld")), 10, Optional.empty()),
        IntegrityRecord.ofParts(
            ETag.parse("065947336a2f2a95ba8899f3675c3be6-2"),
            Optional.empty(),
            List.of(5L, 5L),
            List.of()));
  }

  private static Outcome copy(InputStream stored, Expectations expected) throws IOException {
    return Outcome.pulled(VerifyingInputStream.of(stored, expected));
  }

  @ParameterizedTest
  @MethodSource("sourcesWithOnlyAnETag")
  void aCopyComparesItsSourceWithTheETag(IntegrityRecord source) throws IOException {
    Expectations expected = CopyRules.expectations(Headers.none(), source);
    assertThat(copy(stream("helloworld"), expected).result().etag())
        .isEqualTo(Oracles.etag(Bytes.wire("helloworld")));
    assertThat(copy(stream("jelloworld"), expected).summary(10)).isEqualTo("500 InternalError");
  }

  @ParameterizedTest
  @MethodSource("sourcesWithOnlyAnETag")
  void aHostWhoseETagsAreNoMd5sSaysSoOnce(IntegrityRecord source) throws IOException {
    Expectations expected = CopyRules.expectations(Headers.none(), source);
    InputStream read = CheckedRead.of(source).withOpaqueETags().open(stream("jelloworld"));
    assertThat(copy(read, expected).summary(10)).isEqualTo("jelloworld");
    assertThat(
            copy(stream("jelloworld"), expected.toBuilder().withOpaqueETags().build()).summary(10))
        .isEqualTo("jelloworld");
  }

  @ParameterizedTest
  @CsvSource({
    "Content-Length: 15, 5¦hello¦0¦¦, 400 IncompleteBody",
    "Transfer-Encoding: chunked, 5¦hello¦0¦¦, 400 IncompleteBody",
    "Transfer-Encoding: chunked, hell, 400 IncompleteBody",
    "Content-Length: 5, hello, hello",
    "Transfer-Encoding: chunked, hello, hello"
  })
  void aDecodedLengthHoldsForAPlainBodyToo(String length, String body, String outcome)
      throws IOException {
    for (String mode : List.of("x-amz-content-sha256: UNSIGNED-PAYLOAD", "")) {
      Headers headers = Lines.headers("x-amz-decoded-content-length: 5;" + length + ";" + mode);
      try {
        var upload = UploadRequest.parse("PUT", "/b/k", headers, POLICY);
        assertThat(Outcome.pulled(upload.open(stream(body))).summary(5)).isEqualTo(outcome);
      } catch (IntegrityException e) {
        assertThat(e.status() + " " + e.code()).isEqualTo(outcome);
      }
    }
  }

  @Test
  void aFullChannelThatDoesNotBlockGetsNoGoodVerdict() throws IOException {
    Pipe pipe = Pipe.open();
    try (Pipe.SinkChannel full = pipe.sink();
        Pipe.SourceChannel unread = pipe.source()) {
      full.configureBlocking(false);
      while (full.write(ByteBuffer.allocate(1)) > 0) {}
      BodyVerifier verifier = ReadingSide.upload("Content-Length: 5").newVerifier();

      assertThatThrownBy(() -> verifier.update(ByteBuffer.wrap(Bytes.wire("hello")), full))
          .hasMessageContaining("takes no bytes");
      assertThatThrownBy(() -> verifier.finish(full)).hasMessageContaining("takes no bytes");
    }
  }
}

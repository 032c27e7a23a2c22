package io.s3integrity.http;

import static io.s3integrity.ChecksumAlgorithm.CRC64NVME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.Lines;
import io.s3integrity.Oracles;
import io.s3integrity.Outcome;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.MalformedTrailerException;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.error.TooLargeException;
import io.s3integrity.error.TooSmallException;
import io.s3integrity.testing.Bytes;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.Hashing;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class UploadRequestTest {
  private static final byte[] HELLO = Bytes.wire("hello");
  private static final String ETAG = "\"5d41402abc4b2a76b9719d911017c592\"";
  private static final UploadPolicy POLICY = UploadPolicy.compatible();

  private static Map<String, String> respond(String lines, UploadPolicy policy) throws IOException {
    var upload =
        UploadRequest.parse("PUT", "/b/k", Lines.headers("Content-Length: 5;" + lines), policy);
    return upload.responseHeaders(Outcome.pulled(upload.open(Bytes.stream(HELLO))).result());
  }

  @Test
  void respondsWithTheDeclaredChecksumOrTheDefault() throws IOException {
    assertThat(respond("x-amz-checksum-crc32: NhCmhg==", POLICY))
        .containsOnly(
            entry("etag", ETAG),
            entry("x-amz-checksum-crc32", "NhCmhg=="),
            entry("x-amz-checksum-type", "FULL_OBJECT"));
    assertThat(respond("", POLICY))
        .containsEntry("x-amz-checksum-crc64nvme", Oracles.checksum(CRC64NVME, HELLO).toString());
    assertThat(respond("", POLICY.withoutDefaultChecksum())).containsOnlyKeys("etag");
    assertThat(
            respond("x-amz-checksum-crc32: NhCmhg==", POLICY.withOperation(Operation.UPLOAD_PART)))
        .containsOnlyKeys("etag", "x-amz-checksum-crc32");
    assertThat(respond("", POLICY.withExpectations(Expectations.builder().withoutMd5().build())))
        .doesNotContainKey("etag");
  }

  @Test
  void openHashesInTheGivenWay() throws IOException {
    byte[] data = Bytes.random(1 << 20, 1);
    var upload =
        UploadRequest.parse(
            "PUT",
            "/b/k",
            Lines.headers(
                "Content-Length: 1048576;x-amz-content-sha256: " + DigestUtils.sha256Hex(data)),
            POLICY);
    List<Runnable> tasks = new ArrayList<>();
    Outcome outcome =
        Outcome.pulled(upload.open(Bytes.stream(data), Hashing.sideBySide(tasks::add)));
    assertThat(outcome.result().etag()).hasToString(DigestUtils.md5Hex(data));
    assertThat(tasks).isNotEmpty();
  }

  @Test
  void aSkippedValueIsReplacedByTheComputedOne() throws IOException {
    assertThat(respond("x-amz-checksum-crc32: AAAAAA==", POLICY.withoutChecksumValueChecks()))
        .containsEntry("x-amz-checksum-crc32", "NhCmhg==");
  }

  @Test
  void sizeBoundsHoldWithAndWithoutADeclaredLength() throws IOException {
    assertThatThrownBy(() -> respond("", POLICY.withSizeBounds(0, 4)))
        .isInstanceOf(TooLargeException.class);
    assertThatThrownBy(() -> respond("", POLICY.withSizeBounds(6, 9)))
        .isInstanceOf(TooSmallException.class);

    var upload =
        UploadRequest.parse(
            "PUT",
            "/b/k",
            Lines.headers("Transfer-Encoding: chunked"),
            POLICY.withSizeBounds(0, 4));
    assertThatThrownBy(upload.open(Bytes.stream(HELLO))::readAllBytes)
        .isInstanceOf(TooLargeException.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      x-amz-trailer: x-amz-checksum-crc32 | x-amz-checksum-crc32: NhCmhg==; Other: 1 | hello
      Trailer: Other, X-Amz-Checksum-Crc32 | X-Amz-Checksum-Crc32: NhCmhg== | hello
      x-amz-trailer: x-amz-checksum-crc32 | x-amz-checksum-crc32: AAAAAA== | 400 BadDigest
      x-amz-trailer: x-amz-checksum-crc32 | x-amz-checksum-crc32: bad | 400 InvalidRequest
      x-amz-trailer: x-amz-checksum-crc32 | | 400 MalformedTrailerError
      Host: h | x-amz-checksum-crc32: NhCmhg== | 400 MalformedTrailerError
      Host: h | Content-MD5: XUFAKrxLKna5cZ2REBfFkg== | 400 MalformedTrailerError
      """)
  void checksumsInHttpTrailers(String announcement, String trailers, String expected)
      throws IOException {
    var upload =
        UploadRequest.parse(
            "PUT", "/b/k", Lines.headers("Content-Length: 5;" + announcement), POLICY);

    assertThat(
            Outcome.pulled(upload.open(Bytes.stream(HELLO), () -> Lines.headers(trailers)))
                .summary(5))
        .isEqualTo(expected);
    assertThat(
            Outcome.pushed(
                    upload.newVerifier(() -> Lines.headers(trailers), Hashing.inline()),
                    List.of(HELLO))
                .summary(5))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "NhCmhg==, 5, 5, hello",
    "AAAAAA==, 5, 5, 400 BadDigest",
    "NhCmhg==, 0, 4, 400 EntityTooLarge",
    "NhCmhg==, 6, 9, 400 EntityTooSmall"
  })
  void theFileOfAPostForm(String checksum, long min, long max, String expected) throws IOException {
    var upload =
        UploadRequest.parseForm(
            Headers.of(Map.of("x-amz-checksum-crc32", checksum)), POLICY.withSizeBounds(min, max));

    assertThat(Outcome.pulled(upload.open(Bytes.stream(HELLO))).summary(Long.MAX_VALUE))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "PUT, /key, PUT_OBJECT",
    "PUT, /b/k?x-id=PutObject, PUT_OBJECT",
    "PUT, /, OTHER",
    "PUT, /b?metrics&id=1, OTHER",
    "PUT, /b/k?acl, PUT_CONFIGURATION",
    "PUT, /k?partNumber=1&uploadId=u, UPLOAD_PART",
    "POST, /k?uploads, OTHER",
    "HEAD, /k, READ",
    "DELETE, /k?uploadId=u, OTHER"
  })
  void tellsOperationsApart(String method, String target, Operation expected) {
    assertThat(
            Operation.of(method, target, Headers.ofLists(Map.of("Content-Length", List.of("5")))))
        .isEqualTo(expected);
  }

  @Test
  void aHostsOwnExpectationsStackOnTheRequests() throws IOException {
    var upload =
        UploadRequest.parse(
            "PUT",
            "/b/k",
            Lines.headers(
                "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER; x-amz-trailer: x-amz-checksum-crc32"),
            POLICY);
    var body = upload.open(Bytes.stream(Bytes.wire("5¦hello¦0¦x-amz-checksum-crc32:AAAAAA==¦¦")));

    assertThat(
            Outcome.pulled(VerifyingInputStream.of(body, Expectations.builder().size(5).build()))
                .summary(5))
        .isEqualTo("400 BadDigest");
  }

  @Test
  void strictRefusesATrailerOnAPlainBodyBeforeThatIsRead() {
    assertThatThrownBy(
            () ->
                UploadRequest.parse(
                    "PUT",
                    "/b/k",
                    Lines.headers("Content-Length: 5; x-amz-trailer: x-amz-checksum-crc32"),
                    UploadPolicy.strict()))
        .isInstanceOf(MalformedTrailerException.class);
  }

  @Test
  void boundsAndTheDefaultChecksumAreOnlyForUploads() throws IOException {
    var request =
        UploadRequest.parse(
            "POST",
            "/b/k?uploadId=u",
            Lines.headers("Content-Length: 5"),
            POLICY.withSizeBounds(6, 9));
    assertThat(Outcome.pulled(request.open(Bytes.stream(HELLO))).result().checksum(CRC64NVME))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "x-amz-checksum-crc32:AAAAAA==¦, , hello",
    ", , 400 MalformedTrailerError",
    "x-amz-checksum-crc32:AAAAAA==¦, x-amz-checksum-crc32: NhCmhg==, 400 MalformedTrailerError"
  })
  void aSkippedTrailerStillHasToComeInTheBody(String trailer, String httpTrailer, String expected)
      throws IOException {
    var upload =
        UploadRequest.parse(
            "PUT",
            "/b/k",
            Lines.headers(
                "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER; x-amz-trailer: x-amz-checksum-crc32"),
            POLICY.withoutChecksumValueChecks());
    InputStream body = Bytes.stream(Bytes.wire("5¦hello¦0¦" + Objects.toString(trailer, "") + "¦"));
    assertThat(
            Outcome.pulled(upload.open(body, () -> Lines.headers(httpTrailer)))
                .summary(Long.MAX_VALUE))
        .isEqualTo(expected);
  }

  @Test
  void anotherOperationThanTheRequiredOneIsNotImplemented() throws IOException {
    var tags = UploadRequest.parse("PUT", "/b/k?tagging", Headers.none(), POLICY);
    assertThat(tags.require(Operation.PUT_CONFIGURATION)).isSameAs(tags);
    assertThatThrownBy(() -> tags.require(Operation.PUT_OBJECT))
        .hasMessageStartingWith("NotImplemented");
  }

  static Stream<String> malformedAuthorizations() {
    String credential = "Credential=a/20130524/r/s3/aws4_request";
    return Stream.of(credential, "Signature=00", credential + ", Signature=" + "0".repeat(8192));
  }

  @ParameterizedTest
  @MethodSource
  void malformedAuthorizations(String text) {
    Headers headers =
        Lines.headers(
            "x-amz-content-sha256: STREAMING-AWS4-HMAC-SHA256-PAYLOAD; Authorization: AWS4-HMAC-SHA256 "
                + text);
    assertThatThrownBy(() -> UploadRequest.parse("PUT", "/b/k", headers, POLICY))
        .hasMessageStartingWith("AuthorizationHeaderMalformed");
  }

  @Test
  void optionsOfAPolicyAddUp() throws IOException {
    UploadPolicy policy =
        UploadPolicy.strict()
            .withShortChunksAllowed()
            .withExpectations(Expectations.builder().maxSize(9).build())
            .withExpectations(Expectations.builder().compute(ChecksumAlgorithm.SHA1).build());
    String streaming =
        "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER; x-amz-decoded-content-length: ";
    var wire = new BufferedInputStream(Bytes.stream(Bytes.wire("3¦hel¦2¦lo¦0¦¦")));
    assertThat(
            Outcome.pulled(
                    UploadRequest.parse("PUT", "/b/k", Lines.headers(streaming + 5), policy)
                        .open(wire))
                .result()
                .checksums())
        .containsKey(ChecksumAlgorithm.SHA1);
    assertThatThrownBy(wire::read).hasMessage("Stream closed");
    assertThatThrownBy(
            () -> UploadRequest.parse("PUT", "/b/k", Lines.headers(streaming + 10), policy))
        .isInstanceOf(TooLargeException.class);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> policy.withPartChecksum(CRC64NVME, ChecksumType.COMPOSITE));
  }

  @Test
  void onlyUploadsAreAnsweredWithAnETag() throws IOException {
    assertThat(respond("", POLICY.withOperation(Operation.OTHER))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x-amz-checksum-crc32: AAAAAA==",
        "Content-MD5: 1B2M2Y8AsgTpgAmY7PhCfg==",
        "x-amz-content-sha256: e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"
      })
  void contradictingTheHostIsTheClientsFault(String line) throws IOException {
    UploadPolicy hello =
        POLICY.withExpectations(
            Expectations.builder()
                .size(5)
                .contentMd5("XUFAKrxLKna5cZ2REBfFkg==")
                .contentSha256(DigestUtils.sha256Hex(HELLO))
                .checksum(Checksum.parse(ChecksumAlgorithm.CRC32, "NhCmhg=="))
                .build());
    assertThat(respond("", hello)).containsEntry("etag", ETAG);
    assertThatThrownBy(() -> respond(line, hello))
        .isInstanceOf(InvalidHeaderException.class)
        .hasMessageStartingWith("BadDigest");
    assertThatThrownBy(
            () -> UploadRequest.parse("PUT", "/b/k", Lines.headers("Content-Length: 6"), hello))
        .isInstanceOf(SizeMismatchException.class);
  }
}

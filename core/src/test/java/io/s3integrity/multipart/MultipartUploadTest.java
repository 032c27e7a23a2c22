package io.s3integrity.multipart;

import static io.s3integrity.ChecksumAlgorithm.SHA1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.entry;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.Lines;
import io.s3integrity.Oracles;
import io.s3integrity.Outcome;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.testing.Bytes;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.PayloadVerifier;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MultipartUploadTest {
  private static final byte[] HELLO = Bytes.wire("hello");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      | {}
      x-amz-checksum-algorithm: crc32 | {x-amz-checksum-algorithm=CRC32, x-amz-checksum-type=COMPOSITE}
      x-amz-checksum-algorithm: CRC64NVME | {x-amz-checksum-algorithm=CRC64NVME, x-amz-checksum-type=FULL_OBJECT}
      x-amz-checksum-algorithm: CRC32C; x-amz-checksum-type: full_object | {x-amz-checksum-algorithm=CRC32C, x-amz-checksum-type=FULL_OBJECT}
      x-amz-checksum-algorithm: CRC16 | InvalidRequest: Checksum algorithm provided is unsupported.
      x-amz-checksum-type: COMPOSITE | InvalidRequest: The x-amz-checksum-type header can only be used with the x-amz-checksum-algorithm header.
      x-amz-checksum-algorithm: SHA1; x-amz-checksum-type: x | InvalidRequest: Value for x-amz-checksum-type header is invalid.
      x-amz-checksum-algorithm: SHA1; x-amz-checksum-type: FULL_OBJECT | InvalidRequest: The FULL_OBJECT checksum type cannot be used with the sha1 checksum algorithm.
      x-amz-checksum-algorithm: CRC64NVME; x-amz-checksum-type: COMPOSITE | InvalidRequest: The COMPOSITE checksum type cannot be used with the crc64nvme checksum algorithm.
      """)
  void create(String headers, String expected) {
    try {
      assertThat(MultipartUpload.parse(Lines.headers(headers)).responseHeaders())
          .hasToString(expected);
    } catch (IntegrityException e) {
      assertThat(e).hasMessageStartingWith(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "10001", "-1", "", "one", "1.0"})
  void partNumbersRunFromOneToTenThousand(String text) throws IntegrityException {
    var error =
        catchThrowableOfType(
            InvalidHeaderException.class, () -> MultipartUpload.parsePartNumber(text));

    assertThat(error.code()).isEqualTo("InvalidArgument");
    assertThat(error.error().details())
        .containsExactly(entry("ArgumentName", "partNumber"), entry("ArgumentValue", text));
    assertThat(MultipartUpload.parsePartNumber("10000")).isEqualTo(10000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      CRC32 COMPOSITE | x-amz-checksum-crc32: NhCmhg== | CRC32 | CRC32
      CRC32 FULL_OBJECT | | CRC32 | CRC32
      MD5 COMPOSITE | x-amz-sdk-checksum-algorithm: MD5; Content-MD5: XUFAKrxLKna5cZ2REBfFkg== | MD5 | MD5
      none | x-amz-checksum-crc32: NhCmhg== | CRC32 | CRC64NVME
      none | | | CRC64NVME
      """)
  void whatAPartEchoesAndStores(
      String choice, String headers, ChecksumAlgorithm echoed, ChecksumAlgorithm stored)
      throws IOException {
    MultipartUpload upload = Uploads.of(choice);
    var request =
        UploadRequest.parse(
            "PUT",
            "/b/k",
            Lines.headers("Content-Length: 5;" + Objects.toString(headers, "")),
            upload.partPolicy(UploadPolicy.compatible()));
    VerifiedPayload payload = Outcome.pulled(request.open(Bytes.stream(HELLO))).result();

    assertThat(request.checksum(payload))
        .isEqualTo(
            Optional.ofNullable(echoed).map(algorithm -> Oracles.checksum(algorithm, HELLO)));
    assertThat(request.responseHeaders(payload)).doesNotContainKey("x-amz-checksum-type");
    assertThat(upload.part(payload))
        .isEqualTo(
            IntegrityRecord.of(
                Oracles.etag(HELLO), 5, Optional.of(Oracles.checksum(stored, HELLO))));
  }

  @ParameterizedTest
  @CsvSource({
    "SHA256 COMPOSITE, x-amz-checksum-crc32: NhCmhg==, sha256, crc32",
    "CRC32C FULL_OBJECT, x-amz-checksum-crc32: NhCmhg==, crc32c, crc32",
    "CRC32 COMPOSITE, a: b, crc32, null"
  })
  void aPartMustHaveTheUploadsAlgorithm(
      String choice, String header, String expected, String actual) {
    UploadPolicy policy = Uploads.of(choice).partPolicy(UploadPolicy.compatible());

    assertThatThrownBy(
            () ->
                UploadRequest.parse(
                    "PUT", "/b/k", Lines.headers("Content-Length: 5;" + header), policy))
        .hasMessageStartingWith(
            "InvalidRequest: Checksum Type mismatch occurred, expected checksum Type: %s, actual checksum Type: %s",
            expected, actual);
  }

  @Test
  void listedAndCopiedPartsShowAChecksumOnlyIfTheUploadHasAnAlgorithm() throws IOException {
    MultipartUpload with = Uploads.of("CRC32 COMPOSITE");
    MultipartUpload without = Uploads.of("none");

    assertThat(with.xmlValues())
        .containsExactly(entry("ChecksumAlgorithm", "CRC32"), entry("ChecksumType", "COMPOSITE"));
    assertThat(with.xmlValues(Uploads.copyPart(with, HELLO)))
        .containsExactly(
            entry("ETag", "\"5d41402abc4b2a76b9719d911017c592\""),
            entry("ChecksumCRC32", "NhCmhg=="));
    assertThat(without.xmlValues()).isEmpty();
    assertThat(without.xmlValues(Uploads.copyPart(without, HELLO))).containsOnlyKeys("ETag");
  }

  @Test
  void aHostsMistakesAreNotTheClientsFault() throws IOException {
    VerifiedPayload bare = PayloadVerifier.of(Expectations.none()).finish();
    IntegrityRecord noChecksum = Uploads.of("none").part(bare);
    CompleteRequest request = Uploads.request("", Uploads.part(1, bare.etag(), ""));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> MultipartUpload.of(SHA1, ChecksumType.FULL_OBJECT));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Uploads.of("CRC32 FULL_OBJECT").part(bare));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Uploads.of("CRC32 FULL_OBJECT").complete(request, Map.of(1, noChecksum)));
    assertThat(Uploads.of("none").complete(request, Map.of(1, noChecksum)).checksum()).isEmpty();
  }

  @Test
  void aPartStoredWithAnotherAlgorithmIsNotMerged() throws IOException {
    IntegrityRecord part = Uploads.copyPart(Uploads.of("CRC32 FULL_OBJECT"), new byte[1]);
    CompleteRequest request = Uploads.request("", Uploads.part(1, part.etag(), ""));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Uploads.of("CRC32C FULL_OBJECT").complete(request, Map.of(1, part)));
  }

  @Test
  void contentMd5StandsInForTheChecksumOnlyOfAnMd5Upload() {
    Headers part =
        Lines.headers(
            "Content-Length: 5; Content-MD5: XUFAKrxLKna5cZ2REBfFkg==; x-amz-sdk-checksum-algorithm: MD5");
    assertThatCode(
            () ->
                UploadRequest.parse(
                    "PUT",
                    "/b/k?partNumber=1&uploadId=u",
                    part,
                    Uploads.of("CRC32 FULL_OBJECT").partPolicy(UploadPolicy.compatible())))
        .doesNotThrowAnyException();
  }
}

package io.s3integrity.verify;

import static io.s3integrity.ChecksumAlgorithm.CRC32;
import static io.s3integrity.ChecksumAlgorithm.MD5;
import static io.s3integrity.ChecksumAlgorithm.SHA1;
import static io.s3integrity.ChecksumAlgorithm.SHA256;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.s3integrity.ETag;
import io.s3integrity.Lines;
import io.s3integrity.Oracles;
import io.s3integrity.Outcome;
import io.s3integrity.download.Download;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** One verifying stream round another. */
class WrappingTest {
  private static final byte[] HELLO = Bytes.wire("hello");
  private static final byte[] OTHER = Bytes.wire("jelly!");

  private static Expectations.Builder expect() {
    return Expectations.builder();
  }

  private static VerifyingInputStream hello(Expectations.Builder expected) {
    return VerifyingInputStream.of(Bytes.stream(HELLO), expected.build());
  }

  private static UploadRequest upload(String headers, UploadPolicy policy) throws IOException {
    return UploadRequest.parse("PUT", "/b/k", Lines.headers(headers), policy);
  }

  @ParameterizedTest
  @CsvSource({
    "Content-Length: 5; Content-MD5: XUFAKrxLKna5cZ2REBfFkg==, jello, 400 BadDigest",
    "Content-Length: 5; x-amz-checksum-crc32: NhCmhg==, jello, 400 BadDigest",
    "Content-Length: 5, hell, 400 IncompleteBody",
    "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER; x-amz-trailer: x-amz-checksum-crc32,"
        + " 5¦jello¦0¦x-amz-checksum-crc32:NhCmhg==¦¦, 400 BadDigest"
  })
  void aClientsMismatchStaysTheClients(String headers, String body, String error)
      throws IOException {
    Expectations stored = expect().storedContent().size(5).build();
    UploadPolicy policy = UploadPolicy.compatible();
    assertThat(
            List.of(
                VerifyingInputStream.of(
                    upload(headers, policy).open(Bytes.stream(Bytes.wire(body))), stored),
                upload(headers, policy.withExpectations(stored))
                    .open(Bytes.stream(Bytes.wire(body)))))
        .allSatisfy(in -> assertThat(Outcome.pulled(in).summary(5)).isEqualTo(error));
  }

  @Test
  void aMismatchOfStoredContentStaysTheHosts() throws IOException {
    var stored = expect().storedContent().checksum(Oracles.checksum(CRC32, OTHER));
    var sent = expect().size(5).checksum(Oracles.checksum(CRC32, HELLO));
    assertThat(
            List.of(
                VerifyingInputStream.of(hello(sent), stored.build()),
                VerifyingInputStream.of(hello(stored), sent.build())))
        .allSatisfy(in -> assertThat(Outcome.pulled(in).summary(5)).isEqualTo("500 InternalError"));
  }

  @Test
  void wrappingAStreamDoesNotChangeIt() throws IOException {
    var inner = hello(expect().size(5));
    var outer = VerifyingInputStream.of(inner, expect().maxSize(1).compute(SHA1).build());

    assertThat(outer).isNotSameAs(inner);
    assertThat(inner.readAllBytes()).isEqualTo(HELLO);
    assertThat(inner.result().checksums()).containsOnlyKeys(MD5);
  }

  @Test
  void theOuterResultAnswersForBoth() throws IOException {
    var upload =
        upload("Content-Length: 5; x-amz-checksum-crc32: NhCmhg==", UploadPolicy.compatible());
    var outer =
        VerifyingInputStream.of(upload.open(Bytes.stream(HELLO)), expect().compute(SHA256).build());

    assertThat(outer.readNBytes(2)).hasSize(2);
    assertThat(outer.runningMd5()).contains(Oracles.checksum(MD5, Bytes.wire("he")));
    assertThat(outer.readNBytes(3)).hasSize(3);
    assertThat(upload.responseHeaders(outer.result()))
        .containsEntry("x-amz-checksum-crc32", "NhCmhg==")
        .containsEntry("etag", Oracles.etag(HELLO).toQuoted());
    assertThat(outer.result().checksum(SHA256)).contains(Oracles.checksum(SHA256, HELLO));
    assertThat(outer.result().checks()).contains(Check.SIZE, Check.CHECKSUM);
  }

  @Test
  void theInnerStreamsETagAndActualSizeReachTheResult() throws IOException {
    ETag supplied = Oracles.etag(OTHER);
    var inner = hello(expect().suppliedETag(supplied).actualSize(9));
    var middle = VerifyingInputStream.of(inner, Expectations.none());
    VerifiedPayload result =
        Outcome.pulled(VerifyingInputStream.of(middle, Expectations.none())).result();

    assertThat(result.etag()).isEqualTo(supplied);
    assertThat(result.actualSize()).isEqualTo(9);
  }

  @Test
  void aDownloadIsStillKnownToBeChecked() throws IOException {
    var download = Download.parse(200, Lines.headers("x-amz-checksum-crc32: NhCmhg=="));
    var outer = VerifyingInputStream.of(download.open(Bytes.stream(HELLO)), Expectations.none());
    assertThat(download.result(Outcome.pulled(outer).result()).isContentChecked()).isTrue();
  }

  static Stream<Function<byte[], Expectations.Builder>> eachStreamMakesItsOwnChecks() {
    return Stream.of(
        data -> expect().size(data.length),
        data -> expect().minSize(data.length).maxSize(data.length),
        data -> expect().contentMd5(Oracles.checksum(MD5, data)),
        data -> expect().contentSha256(DigestUtils.sha256Hex(data)),
        data -> expect().checksum(Oracles.checksum(CRC32, data)),
        data -> expect().etag(Oracles.etag(data)));
  }

  @ParameterizedTest
  @MethodSource
  void eachStreamMakesItsOwnChecks(Function<byte[], Expectations.Builder> setting)
      throws IOException {
    Expectations right = setting.apply(HELLO).build();
    Expectations wrong = setting.apply(OTHER).build();
    assertThat(VerifyingInputStream.of(hello(right.toBuilder()), right).readAllBytes())
        .isEqualTo(HELLO);
    assertThatThrownBy(VerifyingInputStream.of(hello(wrong.toBuilder()), right)::readAllBytes)
        .isInstanceOf(IntegrityException.class);

    var inner = hello(right.toBuilder().size(5));
    var outer = VerifyingInputStream.of(inner, wrong);
    var failure = catchThrowableOfType(IntegrityException.class, () -> outer.readNBytes(6));
    assertThatThrownBy(inner::result).isSameAs(failure);
  }

  @Test
  void theInnerStreamsSizeHoldsTheLastByteForTheOuterVerdict() {
    var outer =
        VerifyingInputStream.of(
            hello(expect().size(5)), expect().checksum(Oracles.checksum(SHA1, OTHER)).build());
    assertThatThrownBy(() -> outer.readNBytes(5)).hasMessageStartingWith("BadDigest");
  }

  @Test
  void bytesThatWentPastTheOuterStreamCostItItsResult() throws IOException {
    var inner = hello(expect());
    var outer = VerifyingInputStream.of(inner, expect().etag(Oracles.etag(HELLO)).build());
    assertThat(inner.read()).isEqualTo('h');

    assertThatThrownBy(outer::readAllBytes).isExactlyInstanceOf(IOException.class);
    assertThatThrownBy(outer::result).isExactlyInstanceOf(IOException.class);
  }

  @Test
  void aStreamThatWasReadIsWrappedLikeAnyOther() throws IOException {
    var inner = hello(expect());
    assertThat(inner.read()).isEqualTo('h');
    var outer = VerifyingInputStream.of(inner, expect().size(4).build());

    assertThat(outer.readAllBytes()).hasSize(4);
    assertThat(outer.result().etag()).isEqualTo(Oracles.etag(Bytes.wire("ello")));
    assertThat(inner.result().etag()).isEqualTo(Oracles.etag(HELLO));
  }
}

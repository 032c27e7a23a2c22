package io.s3integrity.verify;

import static io.s3integrity.ChecksumAlgorithm.CRC32;
import static io.s3integrity.ChecksumAlgorithm.CRC64NVME;
import static io.s3integrity.ChecksumAlgorithm.MD5;
import static io.s3integrity.ChecksumAlgorithm.SHA1;
import static io.s3integrity.ChecksumAlgorithm.SHA256;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.s3integrity.Oracles;
import io.s3integrity.error.ChecksumMismatchException;
import io.s3integrity.error.ContentMd5MismatchException;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.MalformedTrailerException;
import io.s3integrity.error.Sha256MismatchException;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.error.TooLargeException;
import io.s3integrity.error.TooSmallException;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;

class PayloadVerifierTest {
  private static final byte[] HELLO = Bytes.wire("hello");
  private static final byte[] OTHER = Bytes.wire("other");

  private static VerifiedPayload verify(Expectations.Builder expected) throws IntegrityException {
    var verifier = PayloadVerifier.of(expected.build());
    verifier.update(ByteBuffer.wrap(HELLO));
    return verifier.finish();
  }

  private static Expectations.Builder expect() {
    return Expectations.builder();
  }

  @Test
  void checksEverythingInOnePassAndSaysWhat() throws IOException {
    VerifiedPayload result =
        verify(
            expect()
                .size(5)
                .minSize(5)
                .maxSize(5)
                .actualSize(99)
                .etag(Oracles.etag(HELLO))
                .contentMd5(Oracles.checksum(MD5, HELLO))
                .contentSha256(DigestUtils.sha256Hex(HELLO).toUpperCase(Locale.ROOT))
                .checksum(Oracles.checksum(CRC32, HELLO))
                .trailingChecksum(SHA1, () -> Optional.of(Oracles.checksum(SHA1, HELLO)))
                .compute(CRC64NVME));

    assertThat(result.checks()).containsExactly(Check.values());
    assertThat(result.checksums()).containsOnlyKeys(MD5, SHA256, CRC32, SHA1, CRC64NVME);
    assertThat(result.checksum(CRC64NVME)).contains(Oracles.checksum(CRC64NVME, HELLO));
    assertThat(result.etag()).hasToString("5d41402abc4b2a76b9719d911017c592");
    assertThat(result.size()).isEqualTo(5);
    assertThat(result.actualSize()).isEqualTo(99);
  }

  @Test
  void claimsNoCheckThatItDidNotMake() throws IOException {
    assertThat(verify(expect()).checks()).isEmpty();
    assertThat(verify(expect()).actualSize()).isEqualTo(5);
    assertThat(verify(expect().minSize(1)).checks()).containsExactly(Check.SIZE_BOUNDS);
    assertThat(verify(expect().maxSize(9)).checks()).containsExactly(Check.SIZE_BOUNDS);
  }

  @Test
  void reportsFaultsInTheOrderOfS3WithBothValues() {
    Expectations.Builder wrong = expect().checksum(Oracles.checksum(CRC32, OTHER));
    var checksum = catchThrowableOfType(ChecksumMismatchException.class, () -> verify(wrong));
    assertThat(checksum.expected()).isEqualTo(Oracles.checksum(CRC32, OTHER));
    assertThat(checksum.actual()).hasToString("NhCmhg==");

    wrong.contentMd5(Oracles.checksum(MD5, OTHER));
    var md5 = catchThrowableOfType(ContentMd5MismatchException.class, () -> verify(wrong));
    assertThat(List.of(md5.expected(), md5.actual()))
        .containsExactly(Oracles.checksum(MD5, OTHER), Oracles.checksum(MD5, HELLO));

    wrong.contentSha256("garbage");
    var sha = catchThrowableOfType(Sha256MismatchException.class, () -> verify(wrong));
    assertThat(List.of(sha.expected(), sha.actual()))
        .containsExactly("garbage", DigestUtils.sha256Hex(HELLO));

    wrong.trailingChecksum(SHA1, Optional::empty);
    assertThatThrownBy(() -> verify(wrong)).isInstanceOf(MalformedTrailerException.class);

    wrong.size(6);
    var size = catchThrowableOfType(SizeMismatchException.class, () -> verify(wrong));
    assertThat(List.of(size.expected(), size.actual())).containsExactly(6L, 5L);
  }

  @Test
  void aTrailerOfAnotherAlgorithmIsMalformed() {
    assertThatThrownBy(
            () ->
                verify(
                    expect()
                        .trailingChecksum(SHA1, () -> Optional.of(Oracles.checksum(MD5, HELLO)))))
        .isInstanceOf(MalformedTrailerException.class);
  }

  @Test
  void enforcesBoundsAsSoonAsItCan() {
    var small = catchThrowableOfType(TooSmallException.class, () -> verify(expect().minSize(6)));
    assertThat(List.of(small.minimum(), small.actual())).containsExactly(6L, 5L);

    var unknownSize = PayloadVerifier.of(expect().maxSize(4).build());
    var large =
        catchThrowableOfType(
            TooLargeException.class, () -> unknownSize.update(ByteBuffer.wrap(HELLO)));
    assertThat(List.of(large.maximum(), large.actual())).containsExactly(4L, 5L);

    var declared = PayloadVerifier.of(expect().size(9).maxSize(8).build());
    assertThatThrownBy(() -> declared.update(ByteBuffer.allocate(0)))
        .isInstanceOf(TooLargeException.class);

    var surplus = PayloadVerifier.of(expect().size(4).build());
    assertThatThrownBy(() -> surplus.update(ByteBuffer.wrap(HELLO)))
        .isInstanceOf(SizeMismatchException.class);
  }

  @Test
  void md5CanBeOffOrReplaced() throws IOException {
    VerifiedPayload off = verify(expect().withoutMd5());
    assertThat(off.hasETag()).isFalse();
    assertThat(off.checksums()).isEmpty();
    assertThatIllegalStateException().isThrownBy(off::etag);

    VerifiedPayload replaced = verify(expect().suppliedETag(Oracles.etag(OTHER)));
    assertThat(replaced.etag()).isEqualTo(Oracles.etag(OTHER));
    assertThat(replaced.checksums()).isEmpty();

    assertThatThrownBy(() -> verify(expect().withoutMd5().contentMd5(Oracles.checksum(MD5, OTHER))))
        .isInstanceOf(ContentMd5MismatchException.class);
  }

  @Test
  void reportsProgress() throws IOException {
    var verifier = PayloadVerifier.of(Expectations.none());
    verifier.update(ByteBuffer.wrap(HELLO, 0, 2));
    assertThat(verifier.runningMd5()).contains(Oracles.checksum(MD5, Bytes.wire("he")));
    assertThat(verifier.byteCount()).isEqualTo(2);

    verifier.update(ByteBuffer.wrap(HELLO, 2, 3));
    assertThat(verifier.finish().etag()).isEqualTo(Oracles.etag(HELLO));
    assertThatIllegalStateException().isThrownBy(() -> verifier.update(ByteBuffer.wrap(HELLO)));
  }

  @Test
  void theCompletingUpdateVerifiesAndTheFailureStays() {
    var verifier =
        PayloadVerifier.of(expect().size(5).checksum(Oracles.checksum(CRC32, OTHER)).build());
    var failure =
        catchThrowableOfType(
            ChecksumMismatchException.class, () -> verifier.update(ByteBuffer.wrap(HELLO)));

    assertThatThrownBy(verifier::finish).isNotNull().isSameAs(failure);
    assertThatThrownBy(() -> verifier.update(ByteBuffer.allocate(0))).isSameAs(failure);
  }

  @Test
  void aSinkGetsTheLastByteOnlyFromAGoodFinish() throws IOException {
    ByteBuffer out = ByteBuffer.allocate(9);
    var verifier = PayloadVerifier.of(expect().size(5).build());
    verifier.update(ByteBuffer.wrap(HELLO), out::put);
    verifier.update(ByteBuffer.allocate(0), out::put);
    assertThat(out.position()).isEqualTo(4);
    assertThatIllegalStateException().isThrownBy(verifier::finish);

    verifier.finish(out::put);
    verifier.finish(out::put);
    assertThat(out.flip()).isEqualTo(ByteBuffer.wrap(HELLO));
  }

  @Test
  void aSinkThatFailedNeverGetsAResult() {
    var full = new IOException("disk full");
    var verifier = PayloadVerifier.of(Expectations.none());
    assertThatThrownBy(
            () ->
                verifier.update(
                    ByteBuffer.wrap(HELLO),
                    bytes -> {
                      throw full;
                    }))
        .isSameAs(full);
    assertThatThrownBy(() -> verifier.update(ByteBuffer.wrap(HELLO), bytes -> {})).isSameAs(full);
    assertThatThrownBy(() -> verifier.finish(bytes -> {})).isSameAs(full);

    var overflowed = PayloadVerifier.of(Expectations.none());
    var overflow =
        catchThrowable(
            () -> overflowed.update(ByteBuffer.wrap(HELLO), ByteBuffer.allocate(1)::put));
    assertThatThrownBy(() -> overflowed.finish(bytes -> {})).hasCause(overflow);
  }
}

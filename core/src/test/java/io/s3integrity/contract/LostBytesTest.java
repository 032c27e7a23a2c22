package io.s3integrity.contract;

import static io.s3integrity.ChecksumAlgorithm.SHA256;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.Lines;
import io.s3integrity.Oracles;
import io.s3integrity.download.Download;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.testing.Bytes;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.Hashing;
import io.s3integrity.verify.PayloadSink;
import io.s3integrity.verify.PayloadVerifier;
import io.s3integrity.verify.TransformedInputStream;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.zip.DeflaterInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Ways in which a good verdict could be about other bytes than the host got. */
class LostBytesTest {
  private static final byte[] HELLO = Bytes.wire("hello");

  @Test
  void aTransformationThatEndsEarlyLeavesNoResult() throws IOException {
    var content = VerifyingInputStream.of(Bytes.stream(HELLO), Expectations.none());
    var stored = TransformedInputStream.of(Bytes.stream(content.readNBytes(2)), content);
    assertThatIOException().isThrownBy(stored::readAllBytes).withMessageContaining("3 bytes");
    assertThatIOException().isThrownBy(stored::contentResult);
    assertThatIOException().isThrownBy(content::result);
  }

  @Test
  void aTransformationThatTookEveryByteNeedNotHaveSeenTheEnd() throws IOException {
    var content = VerifyingInputStream.of(Bytes.stream(HELLO), Expectations.none());
    var stored = TransformedInputStream.of(Bytes.stream(content.readNBytes(5)), content);
    assertThat(stored.readAllBytes()).isEqualTo(HELLO);
    assertThat(stored.contentResult().etag()).isEqualTo(Oracles.etag(HELLO));
  }

  @Test
  void aTransformationThatHasEndedKeepsItsResult() throws IOException {
    var content = VerifyingInputStream.of(Bytes.stream(HELLO), Expectations.none());
    var stored = TransformedInputStream.of(new DeflaterInputStream(content), content);
    try (stored) {
      stored.readAllBytes();
    }
    assertThat(stored.available()).isZero();
    assertThat(stored.contentResult().etag()).isEqualTo(Oracles.etag(HELLO));
  }

  @Test
  void aSinkThatStopsTakingBytesIsAFailure() {
    var verifier = PayloadVerifier.of(Expectations.none());
    assertThatIOException()
        .isThrownBy(() -> verifier.update(ByteBuffer.wrap(HELLO), bytes -> bytes.position(2)));
    assertThatIOException().isThrownBy(() -> verifier.finish(bytes -> {}));
  }

  @Test
  void theSinkForAChannelNoticesAWriteThatTakesNothing() throws IOException {
    Pipe pipe = Pipe.open();
    try (var full = pipe.sink();
        var unread = pipe.source()) {
      full.configureBlocking(false);
      assertThat(full.write(ByteBuffer.allocate(4 << 20))).isLessThan(4 << 20);
      var verifier = PayloadVerifier.of(Expectations.none());
      assertThatIOException()
          .isThrownBy(
              () -> verifier.update(ByteBuffer.allocate(1 << 20), PayloadSink.writingTo(full)));
    }
  }

  @Test
  void aSinkCannotPushBytesAheadOfItsOwn() {
    var verifier = PayloadVerifier.of(Expectations.none());
    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                verifier.update(
                    ByteBuffer.wrap(HELLO),
                    bytes -> verifier.update(ByteBuffer.wrap(HELLO), later -> {})));
    assertThatIOException().isThrownBy(() -> verifier.finish(bytes -> {}));
  }

  @Test
  void anExecutorThatThrowsCostsOnlySpeed() throws IOException {
    byte[] data = Bytes.random(3 << 20, 1);
    var verifier =
        PayloadVerifier.of(
            Expectations.builder().compute(SHA256).build(),
            Hashing.sideBySide(
                task -> {
                  throw new IllegalStateException("stopped");
                }));
    verifier.update(ByteBuffer.wrap(data));
    assertThat(verifier.finish().checksum(SHA256)).contains(Oracles.checksum(SHA256, data));
  }

  @Test
  void anErrorWhileHashingLeavesNoResult() {
    var failure = new OutOfMemoryError("unable to create native thread");
    var verifier =
        PayloadVerifier.of(
            Expectations.builder().compute(SHA256).build(),
            Hashing.sideBySide(
                task -> {
                  throw failure;
                }));
    assertThatThrownBy(() -> verifier.update(ByteBuffer.allocate(1 << 20))).isSameAs(failure);
    assertThatThrownBy(verifier::finish).isSameAs(failure);
  }

  /** A consumer of no bytes makes no read that could refuse them. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Content-Length: 0; x-amz-checksum-crc32: NhCmhg==",
        "Content-Length: 0; Content-MD5: XUFAKrxLKna5cZ2REBfFkg==",
        "Content-Length: 0; x-amz-content-sha256: 2cf24dba5fb0a30e26e83b2ac5b9e29e1b161e5c1fa7425e73043362938b9824",
        ReadingSide.STREAMING + "x-amz-decoded-content-length: 0; x-amz-checksum-crc32: NhCmhg=="
      })
  void anEmptyUploadWithAWrongDigestIsRefusedWithItsHeaders(String headers) {
    assertThatThrownBy(() -> ReadingSide.upload(headers))
        .isInstanceOf(IntegrityException.class)
        .hasMessageMatching("(BadDigest|XAmzContentSHA256Mismatch).*");
  }

  @Test
  void soIsAnEmptyDownload() {
    assertThatThrownBy(
            () ->
                Download.parse(
                    200, Lines.headers("Content-Length: 0; x-amz-checksum-crc32: NhCmhg==")))
        .hasMessageStartingWith("BadDigest");
  }

  @Test
  void aReadThatMeetsBrokenFramingLeavesNoPayloadInItsArray() throws IOException {
    InputStream payload =
        ReadingSide.upload("x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER")
            .open(Bytes.stream(Bytes.wire("5¦hello¦zz¦")));
    var array = new byte[9];
    assertThatThrownBy(() -> payload.read(array)).hasMessageStartingWith("IncompleteBody");
    assertThat(array).containsOnly(0);
  }
}

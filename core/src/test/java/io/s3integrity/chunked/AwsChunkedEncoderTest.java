package io.s3integrity.chunked;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.entry;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.security.interfaces.ECPublicKey;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class AwsChunkedEncoderTest {
  private static final SignatureSeed SEED =
      new SignatureSeed(
          SigningKey.fromSecret("s"), "id", "20130524T000000Z", "20130524/r/s3/aws4_request", "00");

  @Test
  void writesTheFormThatClientsSend() throws IOException {
    var encoder = AwsChunkedEncoder.unsigned().withTrailer(ChecksumAlgorithm.CRC32);

    assertThat(encoder.encode(Bytes.stream(Bytes.wire("hello"))).readAllBytes())
        .isEqualTo(Bytes.wire("5¦hello¦0¦x-amz-checksum-crc32:NhCmhg==¦¦"));
    assertThat(encoder.headers(5))
        .containsOnly(
            entry("content-encoding", "aws-chunked"),
            entry("content-length", "46"),
            entry("x-amz-content-sha256", "STREAMING-UNSIGNED-PAYLOAD-TRAILER"),
            entry("x-amz-decoded-content-length", "5"),
            entry("x-amz-trailer", "x-amz-checksum-crc32"));
  }

  @SeededProperty
  void decodesToItsPayloadAndHasTheStatedLength(
      @ForAll @IntRange(max = 30_000) int length,
      @ForAll @IntRange(min = 1, max = 20_000) int chunkSize,
      @ForAll Optional<ChecksumAlgorithm> trailer,
      @ForAll boolean signed)
      throws IOException {
    byte[] data = Bytes.random(length, chunkSize);
    var base =
        (signed ? AwsChunkedEncoder.signed() : AwsChunkedEncoder.unsigned())
            .withChunkSize(chunkSize);
    var encoder = trailer.map(base::withTrailer).orElse(base);
    var format = AwsChunkedFormat.builder(encoder.mode()).withShortChunksAllowed();
    trailer.ifPresent(algorithm -> format.trailer(algorithm.headerName()));
    if (signed) {
      format.seed(SEED);
    }
    byte[] wire =
        (signed ? encoder.encode(Bytes.stream(data), SEED) : encoder.encode(Bytes.stream(data)))
            .readAllBytes();

    assertThat((long) wire.length).isEqualTo(encoder.encodedLength(length));
    assertThat(
            AwsChunkedDecoder.open(Bytes.stream(wire), format.build(), Expectations.none())
                .readAllBytes())
        .isEqualTo(data);
  }

  @Test
  void aFailingPayloadNeverGetsAnEnding() throws IOException {
    var payload =
        VerifyingInputStream.of(
            Bytes.stream(Bytes.wire("hello")), Expectations.builder().size(6).build());
    InputStream encoded = AwsChunkedEncoder.unsigned().withChunkSize(3).encode(payload);
    var sent = new ByteArrayOutputStream();
    var failure = catchThrowableOfType(SizeMismatchException.class, () -> encoded.transferTo(sent));

    assertThat(sent.toByteArray()).isEqualTo(Bytes.wire("3¦hel¦"));
    assertThatThrownBy(encoded::read).isSameAs(failure);
  }

  @Test
  void signingAndSeedGoTogether() {
    assertThatIllegalStateException()
        .isThrownBy(() -> AwsChunkedEncoder.signed().encode(InputStream.nullInputStream()));
    assertThatIllegalStateException()
        .isThrownBy(() -> AwsChunkedEncoder.unsigned().encode(InputStream.nullInputStream(), SEED));
  }

  @Test
  void aPayloadThatFailsOnceNeverGetsAnEnding() throws IOException {
    var failure = new IOException("once");
    var payload =
        new BufferedInputStream(
            new InputStream() {
              private boolean failed;

              @Override
              public int read() {
                return -1;
              }

              @Override
              public int read(byte[] buffer, int offset, int length) throws IOException {
                if (failed) {
                  return -1;
                }
                failed = true;
                throw failure;
              }
            });
    try (InputStream wire = AwsChunkedEncoder.unsigned().encode(payload)) {
      assertThatThrownBy(wire::read).isSameAs(failure);
      assertThatThrownBy(wire::read).isSameAs(failure);
    }
    assertThatThrownBy(payload::read).hasMessage("Stream closed");
  }

  @Test
  void announcesNoTrailerUnlessItSendsOne() {
    assertThat(AwsChunkedEncoder.unsigned().headers(5)).doesNotContainKey("x-amz-trailer");
  }

  @Test
  void cannotSignWithAPublicKey() throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(256);
    var key = SigningKey.fromPublicKey((ECPublicKey) generator.generateKeyPair().getPublic());
    var seed = new SignatureSeed(key, "id", "20130524T000000Z", "scope", "00");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> AwsChunkedEncoder.signed().encode(InputStream.nullInputStream(), seed));
  }
}

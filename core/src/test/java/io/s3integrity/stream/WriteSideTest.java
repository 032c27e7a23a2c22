package io.s3integrity.stream;

import static io.s3integrity.ChecksumAlgorithm.CRC32;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.Oracles;
import io.s3integrity.error.ChecksumMismatchException;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import io.s3integrity.verify.Expectations;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class WriteSideTest {
  private static final byte[] HELLO = Bytes.wire("hello");
  private static final Expectations IS_HELLO =
      Expectations.builder().size(5).checksum(Checksum.parse(CRC32, "NhCmhg==")).build();

  private final ByteArrayOutputStream target = new ByteArrayOutputStream();

  @SeededProperty
  void streamAndChannelsPassEverythingOnAndHashIt(
      @ForAll @IntRange(max = 200_000) int length,
      @ForAll long seed,
      @ForAll ChecksumAlgorithm algorithm)
      throws IOException {
    byte[] data = Bytes.random(length, seed);
    Expectations expected =
        Expectations.builder().size(length).checksum(Oracles.checksum(algorithm, data)).build();
    var random = new Random(seed);
    var viaStream = new ByteArrayOutputStream();
    var viaChannel = new ByteArrayOutputStream();
    var stream = VerifyingOutputStream.of(viaStream, expected);
    var writer = VerifyingWritableChannel.of(Channels.newChannel(viaChannel), expected);
    try (stream;
        writer) {
      for (byte[] piece : Bytes.splitAtRandom(data, seed)) {
        stream.write(Bytes.join(List.of(HELLO, piece)), HELLO.length, piece.length);
        assertThat(writer.write(Bytes.anyBuffer(piece, random))).isEqualTo(piece.length);
      }
    }
    var reader = VerifyingReadableChannel.of(Channels.newChannel(Bytes.stream(data)), expected);
    assertThat(
            List.of(
                viaStream.toByteArray(),
                viaChannel.toByteArray(),
                Channels.newInputStream(reader).readAllBytes()))
        .allMatch(each -> Arrays.equals(each, data));
    assertThat(List.of(stream.finish(), writer.finish(), reader.result()))
        .allMatch(each -> each.etag().equals(Oracles.etag(data)));
  }

  @Test
  void theWriteThatCompletesABadPayloadFailsAndTheStreamStaysFailed() throws IOException {
    var out = VerifyingOutputStream.of(target, IS_HELLO);
    out.write(Bytes.wire("hell"));
    Throwable failure = catchThrowable(() -> out.write('a'));
    assertThat(failure).isInstanceOf(ChecksumMismatchException.class);
    assertThatThrownBy(() -> out.write('o')).isInstanceOf(failure.getClass()).hasCause(failure);
    assertThatThrownBy(out::flush).isInstanceOf(failure.getClass()).hasCause(failure);
    out.close();
    assertThatThrownBy(out::finish).isSameAs(failure);
    assertThat(target.toString(UTF_8)).isEqualTo("hell");
  }

  @Test
  void aSurplusLeavesTheTargetIncomplete() throws IOException {
    var out = VerifyingOutputStream.of(target, IS_HELLO);
    out.write(HELLO);
    assertThatThrownBy(() -> out.write('!')).isInstanceOf(SizeMismatchException.class);
    assertThat(target.size()).isEqualTo(4);
  }

  @Test
  void closeGivesTheVerdictOnAShortPayload() throws IOException {
    var out = VerifyingOutputStream.of(IS_HELLO);
    out.write('h');
    assertThatThrownBy(out::close).isInstanceOf(SizeMismatchException.class);
  }

  @Test
  void theReadableChannelWithholdsTheEndOfABadPayload() {
    var in =
        VerifyingReadableChannel.of(
            Channels.newChannel(Bytes.stream(Bytes.wire("jello"))), IS_HELLO);
    ByteBuffer into = ByteBuffer.allocateDirect(5);
    assertThatThrownBy(() -> in.read(into)).isInstanceOf(ChecksumMismatchException.class);
    assertThat(into.position()).isZero();
  }

  @Test
  void aChannelThatDoesNotBlockIsRefused() throws IOException {
    Pipe pipe = Pipe.open();
    try (var sink = pipe.sink();
        var source = pipe.source()) {
      sink.configureBlocking(false);
      source.configureBlocking(false);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> VerifyingWritableChannel.of(sink, IS_HELLO));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> VerifyingReadableChannel.of(source, IS_HELLO));
    }
  }
}

package io.s3integrity.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ObserversTest {
  @SeededProperty
  void observersAndTeesSeeEveryByteOnce(
      @ForAll @IntRange(min = 2, max = 100_000) int length, @ForAll long seed) throws IOException {
    byte[] data = Bytes.random(length, seed);
    List<ByteArrayOutputStream> copies =
        Stream.generate(ByteArrayOutputStream::new).limit(4).toList();
    List<Long> counts = new ArrayList<>();
    BlockObserver counter =
        (block, progress) -> {
          assertThat(block.isReadOnly()).isTrue();
          counts.add(progress.bytes());
          block.position(block.limit());
        };
    var out =
        ObservedOutputStream.of(
            copies.get(2),
            length,
            counter,
            (block, progress) -> Channels.newChannel(copies.get(3)).write(block));
    var in =
        ObservedInputStream.tee(
            Bytes.stream(Bytes.splitAtRandom(data, seed)), copies.get(0), copies.get(1), out);
    in.read();
    in.skipNBytes(length / 2);
    in.readAllBytes();
    assertThat(copies).allMatch(copy -> Arrays.equals(copy.toByteArray(), data));
    assertThat(counts).isSorted().doesNotHaveDuplicates().endsWith((long) length);
    assertThat(out.progress().fraction()).hasValue(1);
    assertThat(in.progress()).isEqualTo(new Progress(length, OptionalLong.empty()));
  }

  @Test
  void anObserversExceptionStopsTheStreamForGood() {
    var failure = new IllegalStateException("enough");
    BlockObserver failsOnce =
        (block, progress) -> {
          if (progress.bytes() == 1) {
            throw failure;
          }
        };
    var target = new ByteArrayOutputStream();
    var in = ObservedInputStream.of(Bytes.stream(new byte[9]), failsOnce);
    var out = ObservedOutputStream.of(target, failsOnce);
    assertThatThrownBy(in::read).isSameAs(failure);
    assertThatThrownBy(in::read).isSameAs(failure);
    assertThatThrownBy(() -> out.write(1)).isSameAs(failure);
    assertThatThrownBy(() -> out.write(1)).cause().isSameAs(failure);
    assertThat(target.size()).isZero();
  }
}

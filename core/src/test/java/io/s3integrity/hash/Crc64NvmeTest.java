package io.s3integrity.hash;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.Oracles;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class Crc64NvmeTest {
  @SeededProperty
  void mixedUpdatesReadsAndResetsFollowTheDefinition(
      @ForAll @IntRange(max = 300_000) int length, @ForAll long seed) {
    byte[] data = Bytes.random(length, seed);
    var random = new Random(seed);
    var crc = new Crc64Nvme();
    crc.update(Bytes.random(random.nextInt(70_000), 1));
    crc.reset();
    int done = 0;
    for (byte[] piece : Bytes.splitAtRandom(data, seed)) {
      if (piece.length < 40) {
        for (byte b : piece) {
          crc.update(b);
        }
      } else {
        crc.update(piece);
      }
      done += piece.length;
      if (random.nextInt(30) == 0) {
        assertThat(crc.getValue()).isEqualTo(Oracles.bitwiseCrc64(Arrays.copyOf(data, done)));
      }
    }
    assertThat(crc.getValue()).isEqualTo(Oracles.bitwiseCrc64(data));
  }

  @Test
  void isRightWhenTheWindowGetsAboutAsMuchAsItKeeps() {
    for (int inWindow = 116 * 64 - 17; inWindow <= 116 * 64 + 17; inWindow++) {
      byte[] data = Bytes.random(15_000 + inWindow, inWindow);
      var crc = new Crc64Nvme();
      crc.update(data, 0, 15_000);
      crc.update(data, 15_000, inWindow);
      assertThat(crc.getValue()).as("%d bytes", inWindow).isEqualTo(Oracles.bitwiseCrc64(data));
    }
  }

  @Test
  void isRightAroundEveryChangeOfMethod() {
    int lastRows = 116 * 64;
    for (int edge : new int[] {9, 64, 1024, 16 << 10, 32 << 10, (32 << 10) + lastRows, 64 << 10}) {
      for (int length = edge - 9; length <= edge + 9; length++) {
        byte[] data = Bytes.random(length, length);
        for (int tail : new int[] {0, Math.min(length, 3), Math.min(length, 11)}) {
          var crc = new Crc64Nvme();
          crc.update(data, 0, length - tail);
          crc.update(data, length - tail, tail);
          assertThat(crc.getValue()).as("%d bytes", length).isEqualTo(Oracles.bitwiseCrc64(data));
        }
      }
    }
  }
}

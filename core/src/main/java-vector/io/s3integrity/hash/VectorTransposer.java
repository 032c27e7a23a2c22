package io.s3integrity.hash;

import java.util.stream.IntStream;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * Turns one 64-byte block of each lane's page into 16 rows, each with the same word of every lane.
 * For each power of two n below the width, rows n apart trade their elements that are n apart.
 */
final class VectorTransposer {
  static final VectorSpecies<Integer> INTS =
      IntVector.SPECIES_PREFERRED.length() > 16
          ? IntVector.SPECIES_512
          : IntVector.SPECIES_PREFERRED;

  private static final VectorSpecies<Byte> BYTES = INTS.withLanes(byte.class);
  private static final int WIDTH = INTS.length();

  // C2 makes these constants only if each is a field of its own.
  private static final VectorShuffle<Integer> SWAP_1 = swap(1);
  private static final VectorShuffle<Integer> SWAP_2 = swap(2);
  private static final VectorShuffle<Integer> SWAP_4 = swap(4);
  private static final VectorShuffle<Integer> SWAP_8 = swap(8);
  private static final IntVector UPPER_1 = upper(1);
  private static final IntVector UPPER_2 = upper(2);
  private static final IntVector UPPER_4 = upper(4);
  private static final IntVector UPPER_8 = upper(8);

  private VectorTransposer() {}

  static void transpose(byte[][] pages, int at, int[] rows) {
    for (int row = 0; row < 16; row += 4) {
      loadAndTrade1And2(pages, row % WIDTH, at + row / WIDTH * BYTES.length(), rows, row * WIDTH);
    }
    for (int row = 0; row < 4; row++) {
      trade4And8(rows, row * WIDTH);
    }
  }

  private static void loadAndTrade1And2(byte[][] pages, int lane, int at, int[] rows, int to) {
    IntVector a = ByteVector.fromArray(BYTES, pages[lane], at).reinterpretAsInts();
    IntVector b = ByteVector.fromArray(BYTES, pages[lane + 1], at).reinterpretAsInts();
    IntVector c = ByteVector.fromArray(BYTES, pages[lane + 2], at).reinterpretAsInts();
    IntVector d = ByteVector.fromArray(BYTES, pages[lane + 3], at).reinterpretAsInts();
    IntVector ab = b.bitwiseBlend(a, UPPER_1).rearrange(SWAP_1);
    a = a.bitwiseBlend(ab, UPPER_1);
    b = ab.bitwiseBlend(b, UPPER_1);
    IntVector cd = d.bitwiseBlend(c, UPPER_1).rearrange(SWAP_1);
    c = c.bitwiseBlend(cd, UPPER_1);
    d = cd.bitwiseBlend(d, UPPER_1);
    IntVector ac = c.bitwiseBlend(a, UPPER_2).rearrange(SWAP_2);
    a = a.bitwiseBlend(ac, UPPER_2);
    c = ac.bitwiseBlend(c, UPPER_2);
    IntVector bd = d.bitwiseBlend(b, UPPER_2).rearrange(SWAP_2);
    b = b.bitwiseBlend(bd, UPPER_2);
    d = bd.bitwiseBlend(d, UPPER_2);
    a.intoArray(rows, to);
    b.intoArray(rows, to + WIDTH);
    c.intoArray(rows, to + 2 * WIDTH);
    d.intoArray(rows, to + 3 * WIDTH);
  }

  private static void trade4And8(int[] rows, int at) {
    IntVector a = IntVector.fromArray(INTS, rows, at);
    IntVector b = IntVector.fromArray(INTS, rows, at + 4 * WIDTH);
    IntVector c = IntVector.fromArray(INTS, rows, at + 8 * WIDTH);
    IntVector d = IntVector.fromArray(INTS, rows, at + 12 * WIDTH);
    IntVector ab = b.bitwiseBlend(a, UPPER_4).rearrange(SWAP_4);
    a = a.bitwiseBlend(ab, UPPER_4);
    b = ab.bitwiseBlend(b, UPPER_4);
    IntVector cd = d.bitwiseBlend(c, UPPER_4).rearrange(SWAP_4);
    c = c.bitwiseBlend(cd, UPPER_4);
    d = cd.bitwiseBlend(d, UPPER_4);
    // With 8 lanes a block is two squares, which are done by now.
    if (WIDTH == 16) {
      IntVector ac = c.bitwiseBlend(a, UPPER_8).rearrange(SWAP_8);
      a = a.bitwiseBlend(ac, UPPER_8);
      c = ac.bitwiseBlend(c, UPPER_8);
      IntVector bd = d.bitwiseBlend(b, UPPER_8).rearrange(SWAP_8);
      b = b.bitwiseBlend(bd, UPPER_8);
      d = bd.bitwiseBlend(d, UPPER_8);
    }
    a.intoArray(rows, at);
    b.intoArray(rows, at + 4 * WIDTH);
    c.intoArray(rows, at + 8 * WIDTH);
    d.intoArray(rows, at + 12 * WIDTH);
  }

  private static VectorShuffle<Integer> swap(int distance) {
    return VectorShuffle.fromOp(INTS, lane -> (lane ^ distance) % WIDTH);
  }

  /** Has all bits set in the upper lane of each pair that is this far apart. */
  private static IntVector upper(int distance) {
    return IntVector.fromArray(
        INTS, IntStream.range(0, WIDTH).map(lane -> (lane & distance) == 0 ? 0 : -1).toArray(), 0);
  }
}

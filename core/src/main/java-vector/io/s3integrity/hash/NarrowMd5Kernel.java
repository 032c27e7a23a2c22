package io.s3integrity.hash;

import static io.s3integrity.hash.Md5Blocks.CONSTANTS;
import static io.s3integrity.hash.Vectors.INTS;
import static io.s3integrity.hash.Vectors.LANES;
import static io.s3integrity.hash.Vectors.LEFT;
import static io.s3integrity.hash.Vectors.RIGHT;
import static io.s3integrity.hash.Vectors.WORD_OF_STEP;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.IntVector;

/**
 * MD5 with one stream in each lane of a vector. {@link VectorSupport} loads it by name.
 *
 * <p>Each round is a small method of its own that calls no helper. C2 stops inlining in a large
 * method, and a vector that crosses a call is allocated on the heap. A loop of one step is compiled
 * in half the time of an unrolled one, and runs as fast.
 */
final class NarrowMd5Kernel implements Md5Kernel {
  private static final int WIDTH = LANES;

  @Override
  public int width() {
    return WIDTH;
  }

  @Override
  public void compress(Md5Rows rows, int count) {
    for (int at = 0; at < count; at += Md5Blocks.WORDS) {
      Transposer.transpose(rows, 0, at);
      roundF(rows.state, rows.abcd, rows.words);
      roundG(rows.abcd, rows.words);
      roundH(rows.abcd, rows.words);
      roundI(rows.state, rows.abcd, rows.words);
    }
  }

  private static void roundF(int[] state, int[] abcd, int[] words) {
    IntVector a = IntVector.fromArray(INTS, state, 0);
    IntVector b = IntVector.fromArray(INTS, state, WIDTH);
    IntVector c = IntVector.fromArray(INTS, state, 2 * WIDTH);
    IntVector d = IntVector.fromArray(INTS, state, 3 * WIDTH);
    for (int step = 0; step < 16; step++) {
      int row = (WORD_OF_STEP[step] & 15) * LANES;
      IntVector left = IntVector.fromArray(INTS, LEFT, step * LANES);
      IntVector right = IntVector.fromArray(INTS, RIGHT, step * LANES);
      IntVector sum = IntVector.fromArray(INTS, words, row).add(CONSTANTS[step]).add(a);
      sum = sum.add(b.and(c.lanewise(XOR, d)).lanewise(XOR, d));
      a = d;
      d = c;
      c = b;
      b = sum.lanewise(LSHL, left).or(sum.lanewise(LSHR, right)).add(b);
    }
    a.intoArray(abcd, 0);
    b.intoArray(abcd, WIDTH);
    c.intoArray(abcd, 2 * WIDTH);
    d.intoArray(abcd, 3 * WIDTH);
  }

  private static void roundG(int[] abcd, int[] words) {
    IntVector a = IntVector.fromArray(INTS, abcd, 0);
    IntVector b = IntVector.fromArray(INTS, abcd, WIDTH);
    IntVector c = IntVector.fromArray(INTS, abcd, 2 * WIDTH);
    IntVector d = IntVector.fromArray(INTS, abcd, 3 * WIDTH);
    for (int step = 16; step < 32; step++) {
      int row = (WORD_OF_STEP[step] & 15) * LANES;
      IntVector left = IntVector.fromArray(INTS, LEFT, step * LANES);
      IntVector right = IntVector.fromArray(INTS, RIGHT, step * LANES);
      IntVector sum = IntVector.fromArray(INTS, words, row).add(CONSTANTS[step]).add(a);
      sum = sum.add(d.and(b.lanewise(XOR, c)).lanewise(XOR, c));
      a = d;
      d = c;
      c = b;
      b = sum.lanewise(LSHL, left).or(sum.lanewise(LSHR, right)).add(b);
    }
    a.intoArray(abcd, 0);
    b.intoArray(abcd, WIDTH);
    c.intoArray(abcd, 2 * WIDTH);
    d.intoArray(abcd, 3 * WIDTH);
  }

  private static void roundH(int[] abcd, int[] words) {
    IntVector a = IntVector.fromArray(INTS, abcd, 0);
    IntVector b = IntVector.fromArray(INTS, abcd, WIDTH);
    IntVector c = IntVector.fromArray(INTS, abcd, 2 * WIDTH);
    IntVector d = IntVector.fromArray(INTS, abcd, 3 * WIDTH);
    for (int step = 32; step < 48; step++) {
      int row = (WORD_OF_STEP[step] & 15) * LANES;
      IntVector left = IntVector.fromArray(INTS, LEFT, step * LANES);
      IntVector right = IntVector.fromArray(INTS, RIGHT, step * LANES);
      IntVector sum = IntVector.fromArray(INTS, words, row).add(CONSTANTS[step]).add(a);
      sum = sum.add(c.lanewise(XOR, d).lanewise(XOR, b));
      a = d;
      d = c;
      c = b;
      b = sum.lanewise(LSHL, left).or(sum.lanewise(LSHR, right)).add(b);
    }
    a.intoArray(abcd, 0);
    b.intoArray(abcd, WIDTH);
    c.intoArray(abcd, 2 * WIDTH);
    d.intoArray(abcd, 3 * WIDTH);
  }

  private static void roundI(int[] state, int[] abcd, int[] words) {
    IntVector a = IntVector.fromArray(INTS, abcd, 0);
    IntVector b = IntVector.fromArray(INTS, abcd, WIDTH);
    IntVector c = IntVector.fromArray(INTS, abcd, 2 * WIDTH);
    IntVector d = IntVector.fromArray(INTS, abcd, 3 * WIDTH);
    for (int step = 48; step < 64; step++) {
      int row = (WORD_OF_STEP[step] & 15) * LANES;
      IntVector left = IntVector.fromArray(INTS, LEFT, step * LANES);
      IntVector right = IntVector.fromArray(INTS, RIGHT, step * LANES);
      IntVector sum = IntVector.fromArray(INTS, words, row).add(CONSTANTS[step]).add(a);
      sum = sum.add(d.lanewise(XOR, -1).or(b).lanewise(XOR, c));
      a = d;
      d = c;
      c = b;
      b = sum.lanewise(LSHL, left).or(sum.lanewise(LSHR, right)).add(b);
    }
    a.add(IntVector.fromArray(INTS, state, 0)).intoArray(state, 0);
    b.add(IntVector.fromArray(INTS, state, WIDTH)).intoArray(state, WIDTH);
    c.add(IntVector.fromArray(INTS, state, 2 * WIDTH)).intoArray(state, 2 * WIDTH);
    d.add(IntVector.fromArray(INTS, state, 3 * WIDTH)).intoArray(state, 3 * WIDTH);
  }
}

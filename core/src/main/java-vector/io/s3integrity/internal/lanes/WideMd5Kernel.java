package io.s3integrity.internal.lanes;

import static io.s3integrity.internal.lanes.Vectors.CONSTANTS;
import static io.s3integrity.internal.lanes.Vectors.INTS;
import static io.s3integrity.internal.lanes.Vectors.LANES;
import static io.s3integrity.internal.lanes.Vectors.LEFT;
import static io.s3integrity.internal.lanes.Vectors.RIGHT;
import static io.s3integrity.internal.lanes.Vectors.ROWS;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.IntVector;

/**
 * {@link NarrowMd5Kernel} with two sets of vectors in each loop. An MD5 step waits for the one
 * before it, so one set leaves the vector units half idle, and a second costs little. Its rounds
 * are too long for C2 to inline.
 */
final class WideMd5Kernel implements Md5Kernel {
  private static final int WIDTH = 2 * LANES;

  @Override
  public int width() {
    return WIDTH;
  }

  @Override
  public void compress(Md5Rows rows, int count) {
    for (int at = 0; at < count; at += Md5Blocks.WORDS) {
      Transposer.gather(rows, 0, at);
      Transposer.gather(rows, LANES, at);
      Transposer.split(rows.words, rows.halves);
      roundF(rows.state, rows.abcd, rows.halves);
      roundG(rows.abcd, rows.halves);
      roundH(rows.abcd, rows.halves);
      roundI(rows.state, rows.abcd, rows.halves);
    }
  }

  private static void roundF(int[] state, int[] abcd, int[] halves) {
    IntVector a1 = IntVector.fromArray(INTS, state, 0);
    IntVector b1 = IntVector.fromArray(INTS, state, WIDTH);
    IntVector c1 = IntVector.fromArray(INTS, state, 2 * WIDTH);
    IntVector d1 = IntVector.fromArray(INTS, state, 3 * WIDTH);
    IntVector a2 = IntVector.fromArray(INTS, state, LANES);
    IntVector b2 = IntVector.fromArray(INTS, state, WIDTH + LANES);
    IntVector c2 = IntVector.fromArray(INTS, state, 2 * WIDTH + LANES);
    IntVector d2 = IntVector.fromArray(INTS, state, 3 * WIDTH + LANES);
    for (int step = 0; step < 16 * LANES; step += LANES) {
      int row = ROWS[step];
      IntVector constant = IntVector.fromArray(INTS, CONSTANTS, step);
      IntVector left = IntVector.fromArray(INTS, LEFT, step);
      IntVector right = IntVector.fromArray(INTS, RIGHT, step);
      IntVector sum1 = IntVector.fromArray(INTS, halves, row).add(constant).add(a1);
      sum1 = sum1.add(b1.and(c1.lanewise(XOR, d1)).lanewise(XOR, d1));
      a1 = d1;
      d1 = c1;
      c1 = b1;
      b1 = sum1.lanewise(LSHL, left).or(sum1.lanewise(LSHR, right)).add(b1);
      IntVector sum2 = IntVector.fromArray(INTS, halves, row + 16 * LANES).add(constant).add(a2);
      sum2 = sum2.add(b2.and(c2.lanewise(XOR, d2)).lanewise(XOR, d2));
      a2 = d2;
      d2 = c2;
      c2 = b2;
      b2 = sum2.lanewise(LSHL, left).or(sum2.lanewise(LSHR, right)).add(b2);
    }
    a1.intoArray(abcd, 0);
    b1.intoArray(abcd, WIDTH);
    c1.intoArray(abcd, 2 * WIDTH);
    d1.intoArray(abcd, 3 * WIDTH);
    a2.intoArray(abcd, LANES);
    b2.intoArray(abcd, WIDTH + LANES);
    c2.intoArray(abcd, 2 * WIDTH + LANES);
    d2.intoArray(abcd, 3 * WIDTH + LANES);
  }

  private static void roundG(int[] abcd, int[] halves) {
    IntVector a1 = IntVector.fromArray(INTS, abcd, 0);
    IntVector b1 = IntVector.fromArray(INTS, abcd, WIDTH);
    IntVector c1 = IntVector.fromArray(INTS, abcd, 2 * WIDTH);
    IntVector d1 = IntVector.fromArray(INTS, abcd, 3 * WIDTH);
    IntVector a2 = IntVector.fromArray(INTS, abcd, LANES);
    IntVector b2 = IntVector.fromArray(INTS, abcd, WIDTH + LANES);
    IntVector c2 = IntVector.fromArray(INTS, abcd, 2 * WIDTH + LANES);
    IntVector d2 = IntVector.fromArray(INTS, abcd, 3 * WIDTH + LANES);
    for (int step = 16 * LANES; step < 32 * LANES; step += LANES) {
      int row = ROWS[step];
      IntVector constant = IntVector.fromArray(INTS, CONSTANTS, step);
      IntVector left = IntVector.fromArray(INTS, LEFT, step);
      IntVector right = IntVector.fromArray(INTS, RIGHT, step);
      IntVector sum1 = IntVector.fromArray(INTS, halves, row).add(constant).add(a1);
      sum1 = sum1.add(d1.and(b1.lanewise(XOR, c1)).lanewise(XOR, c1));
      a1 = d1;
      d1 = c1;
      c1 = b1;
      b1 = sum1.lanewise(LSHL, left).or(sum1.lanewise(LSHR, right)).add(b1);
      IntVector sum2 = IntVector.fromArray(INTS, halves, row + 16 * LANES).add(constant).add(a2);
      sum2 = sum2.add(d2.and(b2.lanewise(XOR, c2)).lanewise(XOR, c2));
      a2 = d2;
      d2 = c2;
      c2 = b2;
      b2 = sum2.lanewise(LSHL, left).or(sum2.lanewise(LSHR, right)).add(b2);
    }
    a1.intoArray(abcd, 0);
    b1.intoArray(abcd, WIDTH);
    c1.intoArray(abcd, 2 * WIDTH);
    d1.intoArray(abcd, 3 * WIDTH);
    a2.intoArray(abcd, LANES);
    b2.intoArray(abcd, WIDTH + LANES);
    c2.intoArray(abcd, 2 * WIDTH + LANES);
    d2.intoArray(abcd, 3 * WIDTH + LANES);
  }

  private static void roundH(int[] abcd, int[] halves) {
    IntVector a1 = IntVector.fromArray(INTS, abcd, 0);
    IntVector b1 = IntVector.fromArray(INTS, abcd, WIDTH);
    IntVector c1 = IntVector.fromArray(INTS, abcd, 2 * WIDTH);
    IntVector d1 = IntVector.fromArray(INTS, abcd, 3 * WIDTH);
    IntVector a2 = IntVector.fromArray(INTS, abcd, LANES);
    IntVector b2 = IntVector.fromArray(INTS, abcd, WIDTH + LANES);
    IntVector c2 = IntVector.fromArray(INTS, abcd, 2 * WIDTH + LANES);
    IntVector d2 = IntVector.fromArray(INTS, abcd, 3 * WIDTH + LANES);
    for (int step = 32 * LANES; step < 48 * LANES; step += LANES) {
      int row = ROWS[step];
      IntVector constant = IntVector.fromArray(INTS, CONSTANTS, step);
      IntVector left = IntVector.fromArray(INTS, LEFT, step);
      IntVector right = IntVector.fromArray(INTS, RIGHT, step);
      IntVector sum1 = IntVector.fromArray(INTS, halves, row).add(constant).add(a1);
      sum1 = sum1.add(c1.lanewise(XOR, d1).lanewise(XOR, b1));
      a1 = d1;
      d1 = c1;
      c1 = b1;
      b1 = sum1.lanewise(LSHL, left).or(sum1.lanewise(LSHR, right)).add(b1);
      IntVector sum2 = IntVector.fromArray(INTS, halves, row + 16 * LANES).add(constant).add(a2);
      sum2 = sum2.add(c2.lanewise(XOR, d2).lanewise(XOR, b2));
      a2 = d2;
      d2 = c2;
      c2 = b2;
      b2 = sum2.lanewise(LSHL, left).or(sum2.lanewise(LSHR, right)).add(b2);
    }
    a1.intoArray(abcd, 0);
    b1.intoArray(abcd, WIDTH);
    c1.intoArray(abcd, 2 * WIDTH);
    d1.intoArray(abcd, 3 * WIDTH);
    a2.intoArray(abcd, LANES);
    b2.intoArray(abcd, WIDTH + LANES);
    c2.intoArray(abcd, 2 * WIDTH + LANES);
    d2.intoArray(abcd, 3 * WIDTH + LANES);
  }

  private static void roundI(int[] state, int[] abcd, int[] halves) {
    IntVector a1 = IntVector.fromArray(INTS, abcd, 0);
    IntVector b1 = IntVector.fromArray(INTS, abcd, WIDTH);
    IntVector c1 = IntVector.fromArray(INTS, abcd, 2 * WIDTH);
    IntVector d1 = IntVector.fromArray(INTS, abcd, 3 * WIDTH);
    IntVector a2 = IntVector.fromArray(INTS, abcd, LANES);
    IntVector b2 = IntVector.fromArray(INTS, abcd, WIDTH + LANES);
    IntVector c2 = IntVector.fromArray(INTS, abcd, 2 * WIDTH + LANES);
    IntVector d2 = IntVector.fromArray(INTS, abcd, 3 * WIDTH + LANES);
    for (int step = 48 * LANES; step < 64 * LANES; step += LANES) {
      int row = ROWS[step];
      IntVector constant = IntVector.fromArray(INTS, CONSTANTS, step);
      IntVector left = IntVector.fromArray(INTS, LEFT, step);
      IntVector right = IntVector.fromArray(INTS, RIGHT, step);
      IntVector sum1 = IntVector.fromArray(INTS, halves, row).add(constant).add(a1);
      sum1 = sum1.add(d1.lanewise(XOR, -1).or(b1).lanewise(XOR, c1));
      a1 = d1;
      d1 = c1;
      c1 = b1;
      b1 = sum1.lanewise(LSHL, left).or(sum1.lanewise(LSHR, right)).add(b1);
      IntVector sum2 = IntVector.fromArray(INTS, halves, row + 16 * LANES).add(constant).add(a2);
      sum2 = sum2.add(d2.lanewise(XOR, -1).or(b2).lanewise(XOR, c2));
      a2 = d2;
      d2 = c2;
      c2 = b2;
      b2 = sum2.lanewise(LSHL, left).or(sum2.lanewise(LSHR, right)).add(b2);
    }
    a1.add(IntVector.fromArray(INTS, state, 0)).intoArray(state, 0);
    b1.add(IntVector.fromArray(INTS, state, WIDTH)).intoArray(state, WIDTH);
    c1.add(IntVector.fromArray(INTS, state, 2 * WIDTH)).intoArray(state, 2 * WIDTH);
    d1.add(IntVector.fromArray(INTS, state, 3 * WIDTH)).intoArray(state, 3 * WIDTH);
    a2.add(IntVector.fromArray(INTS, state, LANES)).intoArray(state, LANES);
    b2.add(IntVector.fromArray(INTS, state, WIDTH + LANES)).intoArray(state, WIDTH + LANES);
    c2.add(IntVector.fromArray(INTS, state, 2 * WIDTH + LANES)).intoArray(state, 2 * WIDTH + LANES);
    d2.add(IntVector.fromArray(INTS, state, 3 * WIDTH + LANES)).intoArray(state, 3 * WIDTH + LANES);
  }
}

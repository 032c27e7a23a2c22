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
 * MD5 with one stream in each lane of a vector. {@link VectorSupport} loads it by name.
 *
 * <p>Each round is a small method of its own that calls no helper. C2 stops inlining in a large
 * method, and a vector that crosses a call is allocated on the heap. Four steps in a loop, with
 * constant rotations, are already too large for it at times, and no faster.
 */
final class NarrowMd5Kernel implements Md5Kernel {
  private interface Stage {
    void run(Md5Rows rows);
  }

  private static final int WIDTH = LANES;

  /** Called directly, rounds this short would be inlined until their caller was too large. */
  private static final Stage[] STAGES = {
    rows -> Transposer.split(rows.words, rows.halves),
    rows -> roundF(rows.state, rows.abcd, rows.halves),
    rows -> roundG(rows.abcd, rows.halves),
    rows -> roundH(rows.abcd, rows.halves),
    rows -> roundI(rows.state, rows.abcd, rows.halves)
  };

  @Override
  public int width() {
    return WIDTH;
  }

  @Override
  public void compress(Md5Rows rows, int count) {
    for (int at = 0; at < count; at += Md5Blocks.WORDS) {
      Transposer.gather(rows, 0, at);
      for (Stage stage : STAGES) {
        stage.run(rows);
      }
    }
  }

  private static void roundF(int[] state, int[] abcd, int[] halves) {
    IntVector a = IntVector.fromArray(INTS, state, 0);
    IntVector b = IntVector.fromArray(INTS, state, WIDTH);
    IntVector c = IntVector.fromArray(INTS, state, 2 * WIDTH);
    IntVector d = IntVector.fromArray(INTS, state, 3 * WIDTH);
    for (int step = 0; step < 16 * LANES; step += LANES) {
      int row = ROWS[step];
      IntVector constant = IntVector.fromArray(INTS, CONSTANTS, step);
      IntVector left = IntVector.fromArray(INTS, LEFT, step);
      IntVector right = IntVector.fromArray(INTS, RIGHT, step);
      IntVector sum = IntVector.fromArray(INTS, halves, row).add(constant).add(a);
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

  private static void roundG(int[] abcd, int[] halves) {
    IntVector a = IntVector.fromArray(INTS, abcd, 0);
    IntVector b = IntVector.fromArray(INTS, abcd, WIDTH);
    IntVector c = IntVector.fromArray(INTS, abcd, 2 * WIDTH);
    IntVector d = IntVector.fromArray(INTS, abcd, 3 * WIDTH);
    for (int step = 16 * LANES; step < 32 * LANES; step += LANES) {
      int row = ROWS[step];
      IntVector constant = IntVector.fromArray(INTS, CONSTANTS, step);
      IntVector left = IntVector.fromArray(INTS, LEFT, step);
      IntVector right = IntVector.fromArray(INTS, RIGHT, step);
      IntVector sum = IntVector.fromArray(INTS, halves, row).add(constant).add(a);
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

  private static void roundH(int[] abcd, int[] halves) {
    IntVector a = IntVector.fromArray(INTS, abcd, 0);
    IntVector b = IntVector.fromArray(INTS, abcd, WIDTH);
    IntVector c = IntVector.fromArray(INTS, abcd, 2 * WIDTH);
    IntVector d = IntVector.fromArray(INTS, abcd, 3 * WIDTH);
    for (int step = 32 * LANES; step < 48 * LANES; step += LANES) {
      int row = ROWS[step];
      IntVector constant = IntVector.fromArray(INTS, CONSTANTS, step);
      IntVector left = IntVector.fromArray(INTS, LEFT, step);
      IntVector right = IntVector.fromArray(INTS, RIGHT, step);
      IntVector sum = IntVector.fromArray(INTS, halves, row).add(constant).add(a);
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

  private static void roundI(int[] state, int[] abcd, int[] halves) {
    IntVector a = IntVector.fromArray(INTS, abcd, 0);
    IntVector b = IntVector.fromArray(INTS, abcd, WIDTH);
    IntVector c = IntVector.fromArray(INTS, abcd, 2 * WIDTH);
    IntVector d = IntVector.fromArray(INTS, abcd, 3 * WIDTH);
    for (int step = 48 * LANES; step < 64 * LANES; step += LANES) {
      int row = ROWS[step];
      IntVector constant = IntVector.fromArray(INTS, CONSTANTS, step);
      IntVector left = IntVector.fromArray(INTS, LEFT, step);
      IntVector right = IntVector.fromArray(INTS, RIGHT, step);
      IntVector sum = IntVector.fromArray(INTS, halves, row).add(constant).add(a);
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

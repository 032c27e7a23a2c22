package io.s3integrity.hash;

import static io.s3integrity.hash.Md5Blocks.CONSTANTS;
import static jdk.incubator.vector.VectorOperators.ROL;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.util.stream.IntStream;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * MD5 with one stream in each lane. {@link VectorSupport} loads it by name.
 *
 * <p>The steps have no helper methods on purpose. C2 stops inlining them in so large a method, and
 * a vector that crosses a call is allocated on the heap.
 */
final class VectorMd5Kernel implements Md5Kernel {
  private static final VectorSpecies<Integer> INTS = VectorTransposer.INTS;
  private static final int WIDTH = INTS.length();

  /** Where the row of the word that each step reads begins. */
  private static final int[] ROW_OF_STEP =
      IntStream.range(0, 64)
          .map(i -> new int[] {i, 5 * i + 1, 3 * i + 5, 7 * i}[i / 16] % 16 * WIDTH)
          .toArray();

  // Each of these is rows of one int per lane.
  private final int[] state = new int[4 * WIDTH];
  private final int[] words = new int[16 * WIDTH];

  @Override
  public int width() {
    return WIDTH;
  }

  @Override
  public void compress(int[][] states, byte[][] pages, int length) {
    for (int i = 0; i < state.length; i++) {
      state[i] = states[i % WIDTH][i / WIDTH];
    }
    for (int at = 0; at < length; at += Md5Blocks.BLOCK) {
      VectorTransposer.transpose(pages, at, words);
      compressBlock(state, words);
    }
    for (int i = 0; i < state.length; i++) {
      states[i % WIDTH][i / WIDTH] = state[i];
    }
  }

  private static void compressBlock(int[] state, int[] words) {
    IntVector a = IntVector.fromArray(INTS, state, 0);
    IntVector b = IntVector.fromArray(INTS, state, WIDTH);
    IntVector c = IntVector.fromArray(INTS, state, 2 * WIDTH);
    IntVector d = IntVector.fromArray(INTS, state, 3 * WIDTH);
    for (int i = 0; i < 16; i += 4) {
      a = a.add(IntVector.fromArray(INTS, words, ROW_OF_STEP[i]).add(CONSTANTS[i]));
      a = a.add(b.and(c.lanewise(XOR, d)).lanewise(XOR, d)).lanewise(ROL, 7).add(b);
      d = d.add(IntVector.fromArray(INTS, words, ROW_OF_STEP[i + 1]).add(CONSTANTS[i + 1]));
      d = d.add(a.and(b.lanewise(XOR, c)).lanewise(XOR, c)).lanewise(ROL, 12).add(a);
      c = c.add(IntVector.fromArray(INTS, words, ROW_OF_STEP[i + 2]).add(CONSTANTS[i + 2]));
      c = c.add(d.and(a.lanewise(XOR, b)).lanewise(XOR, b)).lanewise(ROL, 17).add(d);
      b = b.add(IntVector.fromArray(INTS, words, ROW_OF_STEP[i + 3]).add(CONSTANTS[i + 3]));
      b = b.add(c.and(d.lanewise(XOR, a)).lanewise(XOR, a)).lanewise(ROL, 22).add(c);
    }
    for (int i = 16; i < 32; i += 4) {
      a = a.add(IntVector.fromArray(INTS, words, ROW_OF_STEP[i]).add(CONSTANTS[i]));
      a = a.add(d.and(b.lanewise(XOR, c)).lanewise(XOR, c)).lanewise(ROL, 5).add(b);
      d = d.add(IntVector.fromArray(INTS, words, ROW_OF_STEP[i + 1]).add(CONSTANTS[i + 1]));
      d = d.add(c.and(a.lanewise(XOR, b)).lanewise(XOR, b)).lanewise(ROL, 9).add(a);
      c = c.add(IntVector.fromArray(INTS, words, ROW_OF_STEP[i + 2]).add(CONSTANTS[i + 2]));
      c = c.add(b.and(d.lanewise(XOR, a)).lanewise(XOR, a)).lanewise(ROL, 14).add(d);
      b = b.add(IntVector.fromArray(INTS, words, ROW_OF_STEP[i + 3]).add(CONSTANTS[i + 3]));
      b = b.add(a.and(c.lanewise(XOR, d)).lanewise(XOR, d)).lanewise(ROL, 20).add(c);
    }
    for (int i = 32; i < 48; i += 4) {
      a = a.add(IntVector.fromArray(INTS, words, ROW_OF_STEP[i]).add(CONSTANTS[i]));
      a = a.add(c.lanewise(XOR, d).lanewise(XOR, b)).lanewise(ROL, 4).add(b);
      d = d.add(IntVector.fromArray(INTS, words, ROW_OF_STEP[i + 1]).add(CONSTANTS[i + 1]));
      d = d.add(b.lanewise(XOR, c).lanewise(XOR, a)).lanewise(ROL, 11).add(a);
      c = c.add(IntVector.fromArray(INTS, words, ROW_OF_STEP[i + 2]).add(CONSTANTS[i + 2]));
      c = c.add(a.lanewise(XOR, b).lanewise(XOR, d)).lanewise(ROL, 16).add(d);
      b = b.add(IntVector.fromArray(INTS, words, ROW_OF_STEP[i + 3]).add(CONSTANTS[i + 3]));
      b = b.add(d.lanewise(XOR, a).lanewise(XOR, c)).lanewise(ROL, 23).add(c);
    }
    for (int i = 48; i < 64; i += 4) {
      a = a.add(IntVector.fromArray(INTS, words, ROW_OF_STEP[i]).add(CONSTANTS[i]));
      a = a.add(d.lanewise(XOR, -1).or(b).lanewise(XOR, c)).lanewise(ROL, 6).add(b);
      d = d.add(IntVector.fromArray(INTS, words, ROW_OF_STEP[i + 1]).add(CONSTANTS[i + 1]));
      d = d.add(c.lanewise(XOR, -1).or(a).lanewise(XOR, b)).lanewise(ROL, 10).add(a);
      c = c.add(IntVector.fromArray(INTS, words, ROW_OF_STEP[i + 2]).add(CONSTANTS[i + 2]));
      c = c.add(b.lanewise(XOR, -1).or(d).lanewise(XOR, a)).lanewise(ROL, 15).add(d);
      b = b.add(IntVector.fromArray(INTS, words, ROW_OF_STEP[i + 3]).add(CONSTANTS[i + 3]));
      b = b.add(a.lanewise(XOR, -1).or(c).lanewise(XOR, d)).lanewise(ROL, 21).add(c);
    }
    a.add(IntVector.fromArray(INTS, state, 0)).intoArray(state, 0);
    b.add(IntVector.fromArray(INTS, state, WIDTH)).intoArray(state, WIDTH);
    c.add(IntVector.fromArray(INTS, state, 2 * WIDTH)).intoArray(state, 2 * WIDTH);
    d.add(IntVector.fromArray(INTS, state, 3 * WIDTH)).intoArray(state, 3 * WIDTH);
  }
}

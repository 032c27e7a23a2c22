package io.s3integrity.hash;

import java.util.Arrays;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/** The size of the kernels' vectors, and the tables that they share. */
final class Vectors {
  static final VectorSpecies<Integer> INTS =
      IntVector.SPECIES_PREFERRED.length() > 16
          ? IntVector.SPECIES_512
          : IntVector.SPECIES_PREFERRED;

  static final int LANES = INTS.length();

  /** Which word of the block each step reads. The kernels mask it, which spares a bounds check. */
  static final int[] WORD_OF_STEP = new int[64];

  // For each step, a vector of each shift of its rotation. JDK 17 cannot compile ROL by a vector.
  static final int[] LEFT = new int[64 * LANES];
  static final int[] RIGHT = new int[64 * LANES];

  static {
    int[][] distances = {{7, 12, 17, 22}, {5, 9, 14, 20}, {4, 11, 16, 23}, {6, 10, 15, 21}};
    for (int step = 0; step < 64; step++) {
      WORD_OF_STEP[step] = new int[] {step, 5 * step + 1, 3 * step + 5, 7 * step}[step / 16] % 16;
      int distance = distances[step / 16][step % 4];
      Arrays.fill(LEFT, step * LANES, (step + 1) * LANES, distance);
      Arrays.fill(RIGHT, step * LANES, (step + 1) * LANES, Integer.SIZE - distance);
    }
  }

  private Vectors() {}
}

package io.s3integrity.internal.lanes;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The size of the kernels' vectors, and the tables that they share. */
final class Vectors {
  /** Tests choose sizes that the processor lacks, which the JDK then emulates. */
  private static final VectorShape SHAPE =
      VectorShape.forBitSize(
          Integer.getInteger(
              "s3integrity.test.vectorBits",
              Math.min(512, Integer.highestOneBit(IntVector.SPECIES_PREFERRED.vectorBitSize()))));

  static final VectorSpecies<Integer> INTS = SHAPE.withLanes(int.class);
  static final VectorSpecies<Long> LONGS = SHAPE.withLanes(long.class);
  static final int LANES = INTS.length();

  private static final int[][] ROTATIONS = {
    {7, 12, 17, 22}, {5, 9, 14, 20}, {4, 11, 16, 23}, {6, 10, 15, 21}
  };

  // Each table has a vector for each of the 64 steps, so that one index serves them all.

  /** Where the row that the step reads begins. */
  static final int[] ROWS =
      table(step -> new int[] {step, 5 * step + 1, 3 * step + 5, 7 * step}[step / 16] % 16 * LANES);

  static final int[] CONSTANTS = table(step -> Md5Blocks.CONSTANTS[step]);

  /** The two shifts of the step's rotation. JDK 17 cannot compile ROL by a vector. */
  static final int[] LEFT = table(step -> ROTATIONS[step / 16][step % 4]);

  static final int[] RIGHT = table(step -> Integer.SIZE - ROTATIONS[step / 16][step % 4]);

  private Vectors() {}

  private static int[] table(IntUnaryOperator ofStep) {
    return IntStream.range(0, 64 * LANES).map(i -> ofStep.applyAsInt(i / LANES)).toArray();
  }
}

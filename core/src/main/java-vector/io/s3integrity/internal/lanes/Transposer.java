package io.s3integrity.internal.lanes;

import static io.s3integrity.internal.lanes.Md5Blocks.WORDS;
import static io.s3integrity.internal.lanes.Vectors.LANES;
import static io.s3integrity.internal.lanes.Vectors.LONGS;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import jdk.incubator.vector.LongVector;

/**
 * Turns a block of each lane's page into 16 rows, each with the same int of every lane. Plain moves
 * are faster than the Vector API's shuffles, and are compiled sooner. They take two ints at a time,
 * which vectors then part.
 */
final class Transposer {
  private static final long LOW_HALF = 0xFFFFFFFFL;

  private Transposer() {}

  /**
   * Fills the rows of words for one set of lanes. In each row the even lanes come first, since
   * {@link #split} interleaves the row's two vectors.
   */
  static void gather(Md5Rows rows, int firstLane, int at) {
    long[] words = rows.words;
    for (int place = 0; place < LANES; place++) {
      int lane = firstLane + ((2 * place) & (LANES - 1)) + place / (LANES / 2);
      long[] page = rows.pages[lane];
      int from = rows.offsets[lane] + at;
      int to = WORDS * firstLane + place;
      // Written out, the moves share their bounds checks.
      words[to] = page[from];
      words[to + LANES] = page[from + 1];
      words[to + 2 * LANES] = page[from + 2];
      words[to + 3 * LANES] = page[from + 3];
      words[to + 4 * LANES] = page[from + 4];
      words[to + 5 * LANES] = page[from + 5];
      words[to + 6 * LANES] = page[from + 6];
      words[to + 7 * LANES] = page[from + 7];
    }
  }

  /** Turns each row of words into one of their low halves and one of their high halves. */
  static void split(long[] words, int[] halves) {
    for (int row = 0; row < words.length; row += LANES) {
      LongVector even = LongVector.fromArray(LONGS, words, row);
      LongVector odd = LongVector.fromArray(LONGS, words, row + LANES / 2);
      even.and(LOW_HALF).or(odd.lanewise(LSHL, 32)).reinterpretAsInts().intoArray(halves, 2 * row);
      even.lanewise(LSHR, 32)
          .or(odd.and(~LOW_HALF))
          .reinterpretAsInts()
          .intoArray(halves, 2 * row + LANES);
    }
  }
}

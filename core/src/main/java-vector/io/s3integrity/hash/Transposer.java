package io.s3integrity.hash;

import static io.s3integrity.hash.Vectors.LANES;

/**
 * Turns a block of each lane's page into 16 rows, each with the same word of every lane. With AVX2,
 * plain moves are faster than the Vector API's shuffles, and are compiled sooner.
 */
final class Transposer {
  private Transposer() {}

  /** Fills the rows of one set of lanes. Written out, the moves share their bounds checks. */
  static void transpose(Md5Rows rows, int firstLane, int at) {
    int[] words = rows.words;
    for (int lane = 0; lane < LANES; lane++) {
      int[] page = rows.pages[firstLane + lane];
      int from = rows.offsets[firstLane + lane] + at;
      int to = 16 * firstLane + lane;
      words[to] = page[from];
      words[to + LANES] = page[from + 1];
      words[to + 2 * LANES] = page[from + 2];
      words[to + 3 * LANES] = page[from + 3];
      words[to + 4 * LANES] = page[from + 4];
      words[to + 5 * LANES] = page[from + 5];
      words[to + 6 * LANES] = page[from + 6];
      words[to + 7 * LANES] = page[from + 7];
      words[to + 8 * LANES] = page[from + 8];
      words[to + 9 * LANES] = page[from + 9];
      words[to + 10 * LANES] = page[from + 10];
      words[to + 11 * LANES] = page[from + 11];
      words[to + 12 * LANES] = page[from + 12];
      words[to + 13 * LANES] = page[from + 13];
      words[to + 14 * LANES] = page[from + 14];
      words[to + 15 * LANES] = page[from + 15];
    }
  }
}

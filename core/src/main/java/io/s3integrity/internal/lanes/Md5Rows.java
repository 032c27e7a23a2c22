package io.s3integrity.internal.lanes;

/** What a kernel works on. A row has one element for each lane. */
final class Md5Rows {
  /** For each lane, its page and where in it the words begin. */
  final long[][] pages;

  final int[] offsets;

  /** Four rows. */
  final int[] state;

  /** Scratch space for the state between rounds. */
  final int[] abcd;

  /** Scratch space for a block: as 8 rows of words, and then as 16 rows of their halves. */
  final long[] words;

  final int[] halves;

  Md5Rows(int width) {
    pages = new long[width][];
    offsets = new int[width];
    state = new int[4 * width];
    abcd = new int[4 * width];
    words = new long[Md5Blocks.WORDS * width];
    halves = new int[2 * words.length];
  }
}

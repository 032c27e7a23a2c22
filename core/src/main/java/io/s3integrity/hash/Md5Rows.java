package io.s3integrity.hash;

/** What a kernel works on. A row is one int for each lane. */
final class Md5Rows {
  /** For each lane, its page and where in it the words begin. */
  final int[][] pages;

  final int[] offsets;

  /** Four rows. */
  final int[] state;

  /** Scratch space: four rows for the state between rounds, and 16 for the words of a block. */
  final int[] abcd;

  final int[] words;

  Md5Rows(int width) {
    pages = new int[width][];
    offsets = new int[width];
    state = new int[4 * width];
    abcd = new int[4 * width];
    words = new int[Md5Blocks.WORDS * width];
  }
}

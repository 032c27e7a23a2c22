package io.s3integrity.hash;

/** Advances several MD5 states at once. An instance holds scratch space, so one thread uses it. */
interface Md5Kernel {
  int width();

  /**
   * Hashes {@code length} bytes, a multiple of 64, of each of {@link #width()} pages into its
   * state.
   */
  void compress(int[][] states, byte[][] pages, int length);
}

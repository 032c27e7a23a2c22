package io.s3integrity.internal.lanes;

/** Advances several MD5 states at once. It has no state of its own, so threads share it. */
interface Md5Kernel {
  /** One lane, in plain code. */
  Md5Kernel ALONE =
      new Md5Kernel() {
        @Override
        public int width() {
          return 1;
        }

        @Override
        public void compress(Md5Rows rows, int count) {
          Md5Blocks.compress(rows.state, rows.pages[0], rows.offsets[0], count);
        }
      };

  int width();

  /** Hashes {@code count} words, which make whole blocks, of each lane into its state. */
  void compress(Md5Rows rows, int count);
}

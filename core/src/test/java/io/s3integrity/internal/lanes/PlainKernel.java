package io.s3integrity.internal.lanes;

/** The lanes' contract in plain code, so that the scheduler is tested on every machine. */
record PlainKernel(int width, Runnable inEachCall) implements Md5Kernel {
  PlainKernel(int width) {
    this(width, () -> {});
  }

  @Override
  public void compress(Md5Rows rows, int count) {
    for (int lane = 0; lane < width; lane++) {
      if (lane == 1) {
        // By now a lane has moved on, which a failure here must not let anyone see.
        inEachCall.run();
      }
      var state = new int[4];
      for (int row = 0; row < 4; row++) {
        state[row] = rows.state[row * width + lane];
      }
      Md5Blocks.compress(state, rows.pages[lane], rows.offsets[lane], count);
      for (int row = 0; row < 4; row++) {
        rows.state[row * width + lane] = state[row];
      }
    }
  }
}

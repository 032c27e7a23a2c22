package io.s3integrity.cli;

/** One line on standard error that is drawn over and over, if that is a terminal. */
final class StatusLine {
  private static final int BAR_WIDTH = 24;
  private static final String ERASE_LINE = "\r\033[K";

  private final Streams streams;
  private boolean isShown;

  StatusLine(Streams streams) {
    this.streams = streams;
  }

  static String bar(double done) {
    int filled = (int) (done * BAR_WIDTH);
    return "[" + "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled) + "]";
  }

  void show(String text) {
    if (streams.errIsTerminal()) {
      isShown = true;
      streams.err().append(ERASE_LINE).append(text).flush();
    }
  }

  void erase() {
    if (isShown) {
      isShown = false;
      streams.err().append(ERASE_LINE).flush();
    }
  }
}

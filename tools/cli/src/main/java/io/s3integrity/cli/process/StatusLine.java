package io.s3integrity.cli.process;

/** One line on standard error that is drawn over and over, if that is a terminal. */
public final class StatusLine {
  private static final int BAR_WIDTH = 24;
  private static final String ERASE_LINE = "\r\033[K";

  private final StandardStreams streams;
  private boolean isShown;

  public StatusLine(StandardStreams streams) {
    this.streams = streams;
  }

  public static String bar(double done) {
    int filled = (int) (done * BAR_WIDTH);
    return "[" + "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled) + "]";
  }

  public void show(String text) {
    if (streams.errIsTerminal()) {
      isShown = true;
      streams.err().append(ERASE_LINE).append(fitted(text)).flush();
    }
  }

  /** A line that wraps cannot be erased. The launcher tells the width, and the bar goes first. */
  private static String fitted(String text) {
    int room = Math.max(1, Integer.getInteger("s3integrity.columns", Integer.MAX_VALUE) - 1);
    String line = text.length() > room ? text.replaceFirst("^\\[[#-]*\\] +", "") : text;
    return line.substring(0, Math.min(room, line.length()));
  }

  public void erase() {
    if (isShown) {
      isShown = false;
      streams.err().append(ERASE_LINE).flush();
    }
  }
}

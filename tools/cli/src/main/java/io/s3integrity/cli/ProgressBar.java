package io.s3integrity.cli;

import io.s3integrity.stream.Progress;
import java.io.Closeable;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Shows progress, rate and time left on standard error, if that is a terminal. */
final class ProgressBar implements Consumer<Progress>, Closeable {
  private static final long INTERVAL = TimeUnit.MILLISECONDS.toNanos(100);

  private final Streams streams;
  private final StatusLine status;
  private final LongSupplier nanos;
  private final long start;
  private long drawnAt;

  ProgressBar(Streams streams) {
    this(streams, System::nanoTime);
  }

  ProgressBar(Streams streams, LongSupplier nanos) {
    this.streams = streams;
    status = new StatusLine(streams);
    this.nanos = nanos;
    start = nanos.getAsLong();
    drawnAt = start;
  }

  @Override
  public synchronized void accept(Progress progress) {
    if (streams.errIsTerminal() && nanos.getAsLong() - drawnAt >= INTERVAL) {
      drawnAt = nanos.getAsLong();
      status.show(line(progress, (drawnAt - start) / 1e9));
    }
  }

  private static String line(Progress progress, double seconds) {
    double rate = progress.bytes() / seconds;
    String speed = Sizes.rounded((double) progress.bytes()) + "  " + Sizes.rounded(rate) + "/s";
    if (progress.total().isEmpty() || progress.bytes() == 0) {
      return speed;
    }
    double done = progress.fraction().orElseThrow();
    long left = (long) Math.ceil(seconds * (1 - done) / done);
    return String.format(
        Locale.ROOT,
        "%s %3d%%  %s  %d:%02d left",
        StatusLine.bar(done),
        (int) (100 * done),
        speed,
        left / 60,
        left % 60);
  }

  /** Keeps the bar off the terminal while something else is printed there. */
  synchronized void makeWayFor(Runnable printing) {
    close();
    printing.run();
  }

  @Override
  public synchronized void close() {
    status.erase();
  }
}

package io.s3integrity.cli.process;

import io.s3integrity.cli.values.Sizes;
import io.s3integrity.stream.Progress;
import java.io.Closeable;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Shows progress, rate and time left on standard error, if that is a terminal. */
public final class ProgressBar implements Consumer<Progress>, Closeable {
  private static final long INTERVAL = TimeUnit.MILLISECONDS.toNanos(100);

  private final StandardStreams streams;
  private final StatusLine status;
  private final LongSupplier nanos;
  private long start;
  private Progress latest = new Progress(0, OptionalLong.empty());
  private Optional<Supplier<String>> counts = Optional.empty();
  private long drawnAt;
  private Optional<Supplier<String>> detour = Optional.empty();

  public ProgressBar(StandardStreams streams) {
    this(streams, System::nanoTime);
  }

  ProgressBar(StandardStreams streams, LongSupplier nanos) {
    this.streams = streams;
    status = new StatusLine(streams);
    this.nanos = nanos;
    start = nanos.getAsLong();
    drawnAt = start;
  }

  /** Names a step that has no measure. */
  public synchronized void showStep(String step) {
    status.show(step);
  }

  /** Times the rate from now on, and shows these counts too. */
  public synchronized void restart(Supplier<String> counts) {
    start = nanos.getAsLong();
    drawnAt = start;
    this.counts = Optional.of(counts);
  }

  @Override
  public synchronized void accept(Progress progress) {
    latest = progress;
    refresh();
  }

  /** Shows work that the bar does not measure, in its place, so that a pause is explained. */
  public synchronized void showDetour(String work, OptionalDouble done) {
    boolean begins = detour.isEmpty();
    detour =
        Optional.of(
            () ->
                StandardStreams.printable(work)
                    + (done.isPresent() ? "  " + (int) (100 * done.getAsDouble()) + "%" : ""));
    if (begins && streams.errIsTerminal()) {
      draw();
    } else {
      refresh();
    }
  }

  public synchronized void endDetour() {
    detour = Optional.empty();
  }

  public synchronized void refresh() {
    if (streams.errIsTerminal() && nanos.getAsLong() - drawnAt >= INTERVAL) {
      draw();
    }
  }

  private void draw() {
    drawnAt = nanos.getAsLong();
    String count = counts.map(each -> "  " + each.get()).orElse("");
    status.show(detour.map(Supplier::get).orElse(line(latest, (drawnAt - start) / 1e9)) + count);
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
  public synchronized void makeWayFor(Runnable printing) {
    close();
    printing.run();
  }

  @Override
  public synchronized void close() {
    status.erase();
  }
}

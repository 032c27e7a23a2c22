package io.s3integrity.cli.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.stream.Progress;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressBarTest {
  @Test
  void showsRateAndTimeLeftAndThenErasesItself() {
    assertThat(drawn(true, 30_000))
        .isEqualTo(
            "\r\033[K[######------------------]  25%  60.0 MiB  2.0 MiB/s  1:30 left\r\033[K");
  }

  @Test
  void isSilentOffATerminalAndForQuickWork() {
    assertThat(drawn(false, 30_000)).isEmpty();
    assertThat(drawn(true, 50)).isEmpty();
  }

  @Test
  void leavesTheLineBeforeAResultIsPrinted() {
    var terminal = new StringWriter();
    var clock = new AtomicLong();
    try (var bar = barOn(terminal, true, clock)) {
      clock.set(TimeUnit.SECONDS.toNanos(1));
      bar.accept(new Progress(1 << 20, OptionalLong.empty()));
      bar.makeWayFor(() -> terminal.write("result"));
    }
    assertThat(terminal).hasToString("\r\033[K1.0 MiB  1.0 MiB/s\r\033[Kresult");
  }

  @Test
  void showsCountsAndTimesTheRateFromTheirStart() {
    var terminal = new StringWriter();
    var clock = new AtomicLong();
    try (var bar = barOn(terminal, true, clock)) {
      clock.set(TimeUnit.SECONDS.toNanos(9));
      bar.restart(() -> "1/4 files");
      clock.set(TimeUnit.SECONDS.toNanos(10));
      bar.accept(new Progress(1 << 20, OptionalLong.of(4 << 20)));
    }
    assertThat(terminal.toString()).contains("25%  1.0 MiB  1.0 MiB/s  0:03 left  1/4 files");
  }

  private static ProgressBar barOn(StringWriter err, boolean terminal, AtomicLong clock) {
    return new ProgressBar(
        new StandardStreams(InputStream.nullInputStream(), null, new PrintWriter(err), terminal),
        clock::get);
  }

  private static String drawn(boolean terminal, long millis) {
    var err = new StringWriter();
    var clock = new AtomicLong();
    try (var bar = barOn(err, terminal, clock)) {
      clock.set(TimeUnit.MILLISECONDS.toNanos(millis));
      bar.accept(new Progress(60 << 20, OptionalLong.of(240 << 20)));
    }
    return err.toString();
  }
}

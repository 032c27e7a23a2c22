package io.s3integrity.stream;

import static java.util.Objects.requireNonNull;

import io.s3integrity.internal.io.FailureLatch;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;
import java.util.OptionalLong;

/**
 * Counts what is written, and shows it to observers first. After any failure, the target's
 * included, every write and flush fails. Not thread-safe.
 */
public final class ObservedOutputStream extends OutputStream {
  private final OutputStream target;
  private final Observers observers;
  private final FailureLatch latch = new FailureLatch();

  private ObservedOutputStream(OutputStream target, Observers observers) {
    this.target = requireNonNull(target);
    this.observers = observers;
  }

  /** Observes a stream of unknown length. */
  public static ObservedOutputStream of(OutputStream target, BlockObserver... observers) {
    return new ObservedOutputStream(target, new Observers(OptionalLong.empty(), observers));
  }

  /** Observes a stream, with a total that is reported and not enforced. */
  public static ObservedOutputStream of(
      OutputStream target, long total, BlockObserver... observers) {
    return new ObservedOutputStream(target, new Observers(OptionalLong.of(total), observers));
  }

  /** Returns the count so far. */
  public Progress progress() {
    return observers.progress();
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, bytes.length);
    latch.write(() -> observers.show(bytes, offset, length));
    latch.write(() -> target.write(bytes, offset, length));
  }

  @Override
  public void flush() throws IOException {
    latch.write(target::flush);
  }

  @Override
  public void close() throws IOException {
    target.close();
  }
}

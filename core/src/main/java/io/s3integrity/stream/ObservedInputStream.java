package io.s3integrity.stream;

import static java.util.Objects.requireNonNull;

import io.s3integrity.internal.io.BlockInputStream;
import io.s3integrity.internal.io.Blocking;
import io.s3integrity.internal.io.FailureLatch;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Objects;
import java.util.OptionalLong;

/**
 * Counts what is read or skipped, and shows it to observers. After any failure, the source's
 * included, every read throws it again. Not thread-safe.
 */
public final class ObservedInputStream extends InputStream {
  private final InputStream source;
  private final Observers observers;
  private final FailureLatch latch = new FailureLatch();

  private ObservedInputStream(InputStream source, Observers observers) {
    this.source = requireNonNull(source);
    this.observers = observers;
  }

  /** Observes a stream of unknown length. */
  public static ObservedInputStream of(InputStream source, BlockObserver... observers) {
    return new ObservedInputStream(source, new Observers(OptionalLong.empty(), observers));
  }

  /** Observes a stream, with a total that is reported and not enforced. */
  public static ObservedInputStream of(InputStream source, long total, BlockObserver... observers) {
    return new ObservedInputStream(source, new Observers(OptionalLong.of(total), observers));
  }

  /**
   * Copies what is read or skipped to each of the outputs, and leaves them open. A failure to write
   * stops the stream.
   */
  public static ObservedInputStream tee(InputStream source, OutputStream... copies) {
    return of(
        source,
        Arrays.stream(copies).map(ObservedInputStream::copyingTo).toArray(BlockObserver[]::new));
  }

  private static BlockObserver copyingTo(OutputStream copy) {
    requireNonNull(copy);
    var scratch = new byte[8192];
    return (block, progress) -> {
      while (block.hasRemaining()) {
        int count = Math.min(block.remaining(), scratch.length);
        block.get(scratch, 0, count);
        copy.write(scratch, 0, count);
      }
    };
  }

  /** Returns the count so far. */
  public Progress progress() {
    return observers.progress();
  }

  @Override
  public int read() throws IOException {
    return BlockInputStream.readByte(this);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, buffer.length);
    int count = latch.call(() -> Blocking.read(source, buffer, offset, length));
    latch.run(() -> observers.show(buffer, offset, count));
    return count;
  }

  @Override
  public long transferTo(OutputStream out) throws IOException {
    return latch.call(() -> super.transferTo(out));
  }

  @Override
  public int available() throws IOException {
    return latch.call(source::available);
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}

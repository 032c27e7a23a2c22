package io.s3integrity.stream;

import io.s3integrity.internal.Require;
import io.s3integrity.internal.io.Failures;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * A number of bytes per second that any streams and threads share. An idle spell earns at most a
 * tenth of a second's worth. Thread-safe.
 */
public final class RateLimit {
  private static final long MAX_CREDIT_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  /** Keeps the sums of waits far from overflowing. It is over 36 years. */
  private static final double MAX_WAIT_NANOS = 0x1p60;

  /** Time, which tests replace. */
  interface Ticker {
    long nanos();

    void sleep(long nanos, CountDownLatch unlessDone) throws InterruptedException;
  }

  private static final Ticker SYSTEM =
      new Ticker() {
        @Override
        public long nanos() {
          return System.nanoTime();
        }

        @Override
        public void sleep(long nanos, CountDownLatch unlessDone) throws InterruptedException {
          var unused = unlessDone.await(nanos, TimeUnit.NANOSECONDS);
        }
      };

  private final double nanosPerByte;
  private final Ticker ticker;
  private final CountDownLatch stopped = new CountDownLatch(1);

  /** When all the bytes taken so far will have been paid for. */
  private long paidAt;

  RateLimit(long bytesPerSecond, Ticker ticker) {
    this.nanosPerByte = 1e9 / Require.inRange(bytesPerSecond, 1, Long.MAX_VALUE, "bytesPerSecond");
    this.ticker = ticker;
    this.paidAt = ticker.nanos();
  }

  /** Starts a limit. */
  public static RateLimit bytesPerSecond(long rate) {
    return new RateLimit(rate, SYSTEM);
  }

  /** Returns a stream whose reads wait for their share. Once one is cut off, it stays stopped. */
  public InputStream limit(InputStream source) {
    return ObservedInputStream.of(source, (block, progress) -> acquire(block.remaining()));
  }

  /** Returns a stream whose writes wait for their share. Once one is cut off, it stays stopped. */
  public OutputStream limit(OutputStream target) {
    return ObservedOutputStream.of(target, (block, progress) -> acquire(block.remaining()));
  }

  /**
   * Waits until so many more bytes are within the limit.
   *
   * @throws InterruptedIOException if the limit is stopped, or the thread is interrupted; its flag
   *     then stays set
   */
  public void acquire(long bytes) throws InterruptedIOException {
    try {
      ticker.sleep(reserve(Require.notNegative(bytes, "bytes")), stopped);
    } catch (InterruptedException e) {
      throw Failures.interrupted();
    }
    if (stopped.getCount() == 0) {
      throw new InterruptedIOException("The rate limit was stopped");
    }
  }

  /** Makes every wait, present and future, fail at once, so that the work under this limit ends. */
  public void stop() {
    stopped.countDown();
  }

  private synchronized long reserve(long bytes) {
    long now = ticker.nanos();
    long debt = Math.max(paidAt - now, -MAX_CREDIT_NANOS);
    long wait = (long) Math.min(debt + Math.ceil(bytes * nanosPerByte), MAX_WAIT_NANOS);
    paidAt = now + wait;
    return Math.max(wait, 0);
  }
}

package io.s3integrity.stream;

import static java.util.Objects.requireNonNull;

import io.s3integrity.internal.Require;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.stream.Stream;

/** Splits one stream into several that are read at the same time. */
public final class FanOut {
  private FanOut() {}

  /**
   * Returns streams that each give all of the source. No branch gets further ahead of another than
   * the buffer's size, so each needs its own thread, and has to be read to its end or closed.
   *
   * <p>No thread is started: the branch that runs dry reads the source. A failure of the source
   * reaches every branch as that same exception, after the bytes before it. An interrupt fails only
   * its own branch, with an {@link InterruptedIOException}, also while that is reading the source.
   * Such a branch no longer holds the others back, nor does one whose {@code transferTo} has
   * failed. Closing the last branch closes the source.
   */
  public static List<InputStream> split(InputStream source, int branches, int bufferSize) {
    Require.inRange(branches, 1, Long.MAX_VALUE, "branches");
    var ring = new RingBuffer(bufferSize, requireNonNull(source));
    return Stream.generate(ring::newReader).limit(branches).toList();
  }
}

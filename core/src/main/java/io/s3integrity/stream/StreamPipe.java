package io.s3integrity.stream;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;

/**
 * A pipe between two threads that carries the writer's failure across.
 *
 * <pre>{@code
 * var pipe = StreamPipe.create(64 * 1024);
 * executor.execute(() -> pipe.produce(out -> export(out)));
 * try (InputStream in = pipe.input()) {
 *   upload(in); // throws what export threw
 * }
 * }</pre>
 *
 * <p>A full pipe blocks the writer, and a closed reader makes its writes fail. An interrupt ends
 * either side's wait with an {@link InterruptedIOException}.
 */
public final class StreamPipe {
  /** Writes all of a stream. */
  @FunctionalInterface
  public interface Producer {
    /** Writes to a stream that it may close or not. */
    void writeTo(OutputStream out) throws IOException;
  }

  private final RingBuffer ring;
  private final InputStream input;

  private StreamPipe(int bufferSize) {
    ring = new RingBuffer(bufferSize, null);
    input = ring.newReader();
  }

  /** Returns an empty pipe that holds up to so many bytes. */
  public static StreamPipe create(int bufferSize) {
    return new StreamPipe(bufferSize);
  }

  /** Returns the reading end. */
  public InputStream input() {
    return input;
  }

  /**
   * Runs the producer on this thread. The reader sees a clean end only if it returns, and otherwise
   * what it threw, even if it closed the stream on its way out.
   */
  public void produce(Producer producer) {
    try {
      producer.writeTo(new Output(false));
      ring.end(null);
    } catch (Throwable e) {
      fail(e);
    }
  }

  /**
   * Returns the writing end, for a writer that {@link #produce} does not suit. Closing it is a
   * clean end, so after a failure call {@link #fail} first.
   */
  public OutputStream output() {
    return new Output(true);
  }

  /** Has the reader throw this after the bytes so far, unless the pipe has already ended. */
  public void fail(Throwable cause) {
    ring.end(requireNonNull(cause));
  }

  private final class Output extends OutputStream {
    private final boolean closeEnds;

    Output(boolean closeEnds) {
      this.closeEnds = closeEnds;
    }

    @Override
    public void write(int b) throws IOException {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      try {
        ring.write(bytes, offset, length);
      } catch (IOException e) {
        // Part of the block may be in the pipe, so no later end can be a clean one.
        fail(e);
        throw e;
      }
    }

    @Override
    public void close() {
      if (closeEnds) {
        ring.end(null);
      }
    }
  }
}

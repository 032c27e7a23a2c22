package io.s3integrity.servlet;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Optional;

/** What lies under the writer of a {@link HeldResponse}. */
final class HeldWriter extends Writer {
  static final long MAX_BYTES_PER_CHAR = 4;

  /** Absent if it was asked for after a refusal, when the barrier lets no call through. */
  private final Optional<PrintWriter> out;

  private final SuccessBarrier barrier;

  HeldWriter(Optional<PrintWriter> out, SuccessBarrier barrier) {
    this.out = out;
    this.barrier = barrier;
  }

  @Override
  public void write(char[] chars, int offset, int length) throws IOException {
    barrier.write(
        MAX_BYTES_PER_CHAR * length, () -> out.orElseThrow().write(chars, offset, length));
  }

  @Override
  public void flush() throws IOException {
    barrier.commit(
        () -> {
          // This flushes, and lets the PrintWriter around this one learn of a failure.
          if (out.orElseThrow().checkError()) {
            throw new IOException("The response cannot be written");
          }
        });
  }

  @Override
  public void close() throws IOException {
    barrier.commit(() -> out.orElseThrow().close());
  }
}

package io.s3integrity.servlet;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Optional;

/** What lies under the writer of a {@link HeldResponse}. */
final class HeldWriter extends Writer {
  static final long MAX_BYTES_PER_CHAR = 4;

  /** Absent if it was asked for after a refusal, when the gate lets no call through. */
  private final Optional<PrintWriter> out;

  private final ResponseGate gate;

  HeldWriter(Optional<PrintWriter> out, ResponseGate gate) {
    this.out = out;
    this.gate = gate;
  }

  @Override
  public void write(char[] chars, int offset, int length) throws IOException {
    gate.write(MAX_BYTES_PER_CHAR * length, () -> out.orElseThrow().write(chars, offset, length));
  }

  @Override
  public void flush() throws IOException {
    gate.commit(
        () -> {
          // This flushes, and lets the PrintWriter around this one learn of a failure.
          if (out.orElseThrow().checkError()) {
            throw new IOException("The response cannot be written");
          }
        });
  }

  @Override
  public void close() throws IOException {
    gate.commit(() -> out.orElseThrow().close());
  }
}

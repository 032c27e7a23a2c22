package io.s3integrity.servlet;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.util.Optional;

/** The stream of a {@link HeldResponse}. */
final class HeldOutput extends ServletOutputStream {
  /** Absent if it was asked for after a refusal, when the barrier lets no call through. */
  private final Optional<ServletOutputStream> out;

  private final SuccessBarrier barrier;

  HeldOutput(Optional<ServletOutputStream> out, SuccessBarrier barrier) {
    this.out = out;
    this.barrier = barrier;
  }

  @Override
  public void write(int b) throws IOException {
    barrier.write(1, () -> out.orElseThrow().write(b));
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    barrier.write(length, () -> out.orElseThrow().write(bytes, offset, length));
  }

  /** A container may use the response's charset here. */
  @Override
  public void print(String text) throws IOException {
    barrier.write(
        HeldWriter.MAX_BYTES_PER_CHAR * String.valueOf(text).length(),
        () -> out.orElseThrow().print(text));
  }

  @Override
  public void flush() throws IOException {
    barrier.commit(() -> out.orElseThrow().flush());
  }

  @Override
  public void close() throws IOException {
    barrier.commit(() -> out.orElseThrow().close());
  }

  @Override
  public boolean isReady() {
    return barrier.isRefused() || out.orElseThrow().isReady();
  }

  @Override
  public void setWriteListener(WriteListener listener) {
    barrier.stopBlocking();
    out.ifPresent(stream -> stream.setWriteListener(listener));
  }
}

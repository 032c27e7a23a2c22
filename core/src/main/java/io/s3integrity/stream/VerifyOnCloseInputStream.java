package io.s3integrity.stream;

import io.s3integrity.internal.io.BlockInputStream;
import io.s3integrity.internal.io.FailureLatch;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Objects;

/**
 * Checks a stored object whose consumer may read only part of it: {@link #close()} reads the rest
 * and gives the verdict. Not thread-safe.
 */
public final class VerifyOnCloseInputStream extends InputStream {
  private final VerifyingInputStream in;
  private final FailureLatch latch = new FailureLatch();
  private boolean closed;

  private VerifyOnCloseInputStream(VerifyingInputStream in) {
    this.in = in;
  }

  /** Wraps a stream, as {@link VerifyingInputStream#of(InputStream, Expectations)} does. */
  public static VerifyOnCloseInputStream of(InputStream source, Expectations expectations) {
    return new VerifyOnCloseInputStream(VerifyingInputStream.of(source, expectations));
  }

  /** Returns the result of a good verdict, which there is once {@link #close()} has returned. */
  public VerifiedPayload result() throws IOException {
    try {
      return in.result();
    } catch (IOException e) {
      // An empty payload gets its verdict here, and close() must not throw that again.
      latch.record(e);
      throw e;
    }
  }

  @Override
  public int read() throws IOException {
    return BlockInputStream.readByte(this);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, buffer.length);
    return latch.call(() -> in.read(buffer, offset, length));
  }

  @Override
  public long transferTo(OutputStream out) throws IOException {
    return latch.call(() -> in.transferTo(out));
  }

  @Override
  public int available() throws IOException {
    return latch.call(in::available);
  }

  /** Gives the verdict, unless a read has thrown it, and closes the source in any case. */
  @Override
  public void close() throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    try (in) {
      if (!latch.hasFailed()) {
        in.transferTo(OutputStream.nullOutputStream());
      }
    }
  }
}

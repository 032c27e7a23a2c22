package io.s3integrity.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** A stream that has one way to read, so that single and skipped bytes pass through it too. */
public abstract class BlockInputStream extends InputStream {
  protected final FailureLatch latch = new FailureLatch();

  protected BlockInputStream() {}

  /**
   * Reads one byte through a stream's array form. Public API types call this, since they cannot
   * extend an internal class.
   */
  public static int readByte(InputStream in) throws IOException {
    var one = new byte[1];
    return Blocking.read(in, one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read() throws IOException {
    return readByte(this);
  }

  @Override
  public abstract int read(byte[] buffer, int offset, int length) throws IOException;

  /** Bytes that the target did not take are lost, so its failure is this stream's. */
  @Override
  public long transferTo(OutputStream out) throws IOException {
    return latch.call(() -> super.transferTo(out));
  }
}

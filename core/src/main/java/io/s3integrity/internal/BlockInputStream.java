package io.s3integrity.internal;

import java.io.IOException;
import java.io.InputStream;

/** A stream that has one way to read, so that single and skipped bytes pass through it too. */
public abstract class BlockInputStream extends InputStream {
  protected BlockInputStream() {}

  @Override
  public int read() throws IOException {
    var one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public abstract int read(byte[] buffer, int offset, int length) throws IOException;
}

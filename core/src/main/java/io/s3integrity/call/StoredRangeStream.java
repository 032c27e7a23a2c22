package io.s3integrity.call;

import static java.util.Objects.requireNonNull;

import io.s3integrity.internal.io.BlockInputStream;
import io.s3integrity.object.ByteRange;
import io.s3integrity.object.CheckedRead;
import java.io.IOException;
import java.io.InputStream;

/** Some of the bytes that a host has stored, which may have others after them in their stream. */
final class StoredRangeStream extends BlockInputStream {
  private final InputStream source;
  private long left;

  private StoredRangeStream(InputStream source, long length) {
    this.source = requireNonNull(source);
    left = length;
  }

  /** Returns the wanted bytes, compared with their record as they are read. */
  static InputStream open(CheckedRead read, IoFunction<ByteRange, InputStream> content)
      throws IOException {
    ByteRange range = read.storedRange();
    return read.open(new StoredRangeStream(content.apply(range), range.length()));
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = left == 0 ? -1 : source.read(buffer, offset, (int) Math.min(length, left));
    left -= Math.max(count, 0);
    return count;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}

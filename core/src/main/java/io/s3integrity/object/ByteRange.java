package io.s3integrity.object;

import io.s3integrity.internal.Require;

/**
 * A run of an object's bytes.
 *
 * @param offset the position of the first byte
 * @param length the number of bytes, which may be zero
 */
public record ByteRange(long offset, long length) {
  /** Refuses negative values. */
  public ByteRange {
    Require.inRange(length, 0, Long.MAX_VALUE - Require.notNegative(offset, "offset"), "length");
  }

  /** Returns the position after the last byte. */
  public long end() {
    return offset + length;
  }
}

package io.s3integrity.internal.lanes;

import java.nio.ByteBuffer;

/** One stream's MD5, as a {@link Md5Scheduler} gives it out. Not thread-safe. */
public interface RunningMd5 {
  /** Hashes the remaining bytes, and moves the buffer's position to its limit. */
  void update(ByteBuffer bytes);

  /** Returns the MD5 of the bytes so far. More bytes may follow. */
  byte[] digest();
}

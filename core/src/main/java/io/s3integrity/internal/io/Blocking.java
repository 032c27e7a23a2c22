package io.s3integrity.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.util.concurrent.locks.LockSupport;

/** Reads and writes that make progress, also on streams and channels whose calls can return 0. */
public final class Blocking {
  /** With the growing pauses between them, that many calls take about half a second. */
  private static final int MAX_IDLE_CALLS = 1000;

  private static final String IDLE_SOURCE =
      "The source gives no bytes, and neither blocks nor ends";

  private Blocking() {}

  /** Reads as {@link InputStream#read(byte[], int, int)} promises to: 0 only if asked for 0. */
  public static int read(InputStream source, byte[] buffer, int offset, int length)
      throws IOException {
    for (int idleCalls = 1; ; idleCalls++) {
      int count = source.read(buffer, offset, length);
      if (count != 0 || length == 0) {
        return count;
      }
      pause(idleCalls, IDLE_SOURCE);
    }
  }

  /** Reads at a position into a buffer that has room, and never returns 0. */
  public static int read(FileChannel source, ByteBuffer buffer, long position) throws IOException {
    int count;
    for (int idleCalls = 1; (count = source.read(buffer, position)) == 0; idleCalls++) {
      pause(idleCalls, IDLE_SOURCE);
    }
    return count;
  }

  public static void writeAll(WritableByteChannel target, ByteBuffer bytes) throws IOException {
    for (int idleCalls = 0; bytes.hasRemaining(); ) {
      idleCalls = target.write(bytes) > 0 ? 0 : idleCalls + 1;
      if (idleCalls > 0) {
        pause(idleCalls, "The channel takes no bytes, and does not block");
      }
    }
  }

  private static void pause(int idleCalls, String complaint) throws IOException {
    if (idleCalls > MAX_IDLE_CALLS) {
      throw new IOException(complaint);
    }
    LockSupport.parkNanos(idleCalls * 1000L);
  }
}

package io.s3integrity.internal;

import java.nio.ByteBuffer;

/**
 * Each thread's arrays for hashes that cannot read a direct buffer where it is. An array is the
 * caller's only until it returns, or calls other code that may hash.
 */
public final class Scratch {
  private static final int BYTES = 4096;
  private static final int WORDS = 128;

  // They hold only the JDK's types, and so keep no class loader from being collected.
  private static final ThreadLocal<byte[]> OWN_BYTES =
      ThreadLocal.withInitial(() -> new byte[BYTES]);
  private static final ThreadLocal<long[]> OWN_WORDS =
      ThreadLocal.withInitial(() -> new long[WORDS]);

  /** Takes some bytes of an array. */
  public interface ArraySink {
    void accept(byte[] bytes, int offset, int length);
  }

  private Scratch() {}

  public static long[] words() {
    return OWN_WORDS.get();
  }

  /** Gives a buffer's remaining bytes in its own array, or else piece by piece in the thread's. */
  @SuppressWarnings("ByteBufferBackingArray") // Guarded by hasArray, with the offset applied.
  public static void drain(ByteBuffer bytes, ArraySink sink) {
    if (bytes.hasArray()) {
      sink.accept(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
      bytes.position(bytes.limit());
    }
    while (bytes.hasRemaining()) {
      byte[] scratch = OWN_BYTES.get();
      int length = Math.min(bytes.remaining(), scratch.length);
      bytes.get(scratch, 0, length);
      sink.accept(scratch, 0, length);
    }
  }
}

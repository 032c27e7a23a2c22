package io.s3integrity.internal.hash;

import com.dynatrace.hash4j.hashing.HashSink;
import com.dynatrace.hash4j.hashing.HashStream128;
import com.dynatrace.hash4j.hashing.HashStream64;
import com.dynatrace.hash4j.hashing.HashValue128;
import io.s3integrity.hash.Hasher;
import java.nio.ByteBuffer;
import java.util.function.Supplier;
import java.util.zip.Checksum;

/** Adapts the JDK's CRCs and hash4j's streams to {@link Hasher}. */
public final class Hashers {
  private Hashers() {}

  public static Hasher of(Checksum crc, int length) {
    return new CrcHasher(crc, length);
  }

  public static Hasher of(HashStream64 stream) {
    return new ArrayHasher(stream, () -> bigEndian(stream.getAsLong(), Long.BYTES));
  }

  public static Hasher of(HashStream128 stream) {
    return new ArrayHasher(stream, () -> highHalfFirst(stream.get()));
  }

  static byte[] bigEndian(long value, int length) {
    var bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) (value >>> (8 * (length - 1 - i)));
    }
    return bytes;
  }

  private static byte[] highHalfFirst(HashValue128 value) {
    return ByteBuffer.allocate(16)
        .putLong(value.getMostSignificantBits())
        .putLong(value.getLeastSignificantBits())
        .array();
  }

  private record CrcHasher(Checksum crc, int length) implements Hasher {
    @Override
    public void update(ByteBuffer bytes) {
      crc.update(bytes);
    }

    @Override
    public byte[] digest() {
      return bigEndian(crc.getValue(), length);
    }
  }

  /** hash4j is fastest on arrays, so other buffers go through a small one. */
  private static final class ArrayHasher implements Hasher {
    private static final int MAX_SCRATCH = 8192;

    private final HashSink sink;
    private final Supplier<byte[]> digest;
    private byte[] scratch = new byte[0];

    ArrayHasher(HashSink sink, Supplier<byte[]> digest) {
      this.sink = sink;
      this.digest = digest;
    }

    @Override
    @SuppressWarnings("ByteBufferBackingArray") // Guarded by hasArray, with the offset applied.
    public void update(ByteBuffer bytes) {
      if (bytes.hasArray()) {
        sink.putBytes(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
        bytes.position(bytes.limit());
      }
      while (bytes.hasRemaining()) {
        int length = Math.min(bytes.remaining(), MAX_SCRATCH);
        if (scratch.length < length) {
          scratch = new byte[Math.min(2 * length, MAX_SCRATCH)];
        }
        bytes.get(scratch, 0, length);
        sink.putBytes(scratch, 0, length);
      }
    }

    @Override
    public byte[] digest() {
      return digest.get();
    }
  }
}

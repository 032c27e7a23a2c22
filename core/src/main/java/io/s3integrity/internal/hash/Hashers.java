package io.s3integrity.internal.hash;

import com.dynatrace.hash4j.hashing.HashSink;
import com.dynatrace.hash4j.hashing.HashStream128;
import com.dynatrace.hash4j.hashing.HashStream64;
import com.dynatrace.hash4j.hashing.HashValue128;
import io.s3integrity.hash.Hasher;
import io.s3integrity.internal.Scratch;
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
  private record ArrayHasher(HashSink sink, Supplier<byte[]> value) implements Hasher {
    @Override
    public void update(ByteBuffer bytes) {
      Scratch.drain(bytes, sink::putBytes);
    }

    @Override
    public byte[] digest() {
      return value.get();
    }
  }
}

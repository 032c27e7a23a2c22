package io.s3integrity.object;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.internal.Require;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;

/**
 * The fields that stored formats are made of. Reading past the end throws {@link
 * BufferUnderflowException}, and reading a malformed field {@link IllegalArgumentException}.
 */
final class StoredFields {
  private StoredFields() {}

  /** Writes unsigned LEB128. */
  static void writeNumber(ByteArrayOutputStream out, long value) {
    for (; value > 0x7F; value >>>= 7) {
      out.write((int) value | 0x80);
    }
    out.write((int) value);
  }

  static long readNumber(ByteBuffer in, long max) {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE - 1; shift += 7) {
      byte next = in.get();
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return Require.inRange(value, 0, max, "a number");
      }
    }
    throw new IllegalArgumentException("a number is too long");
  }

  static byte[] readBytes(ByteBuffer in, int length) {
    var bytes = new byte[length];
    in.get(bytes);
    return bytes;
  }

  static Checksum readChecksum(ByteBuffer in, ChecksumAlgorithm algorithm) {
    return Checksum.fromBytes(algorithm, readBytes(in, algorithm.length()));
  }

  static List<Checksum> readChecksums(ByteBuffer in, ChecksumAlgorithm algorithm, int count) {
    return Stream.generate(() -> readChecksum(in, algorithm)).limit(count).toList();
  }
}

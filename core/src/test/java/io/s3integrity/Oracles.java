package io.s3integrity;

import io.s3integrity.testing.Bytes;
import java.nio.ByteBuffer;
import java.util.List;
import net.openhft.hashing.LongHashFunction;
import net.openhft.hashing.LongTupleHashFunction;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.codec.digest.PureJavaCrc32;
import org.apache.commons.codec.digest.PureJavaCrc32C;

/** Checksums by other implementations than those the library uses. */
public final class Oracles {
  private Oracles() {}

  public static Checksum checksum(ChecksumAlgorithm algorithm, byte[] data) {
    return Checksum.fromBytes(algorithm, digest(algorithm, data));
  }

  public static ETag etag(byte[] data) {
    return ETag.parse(DigestUtils.md5Hex(data));
  }

  public static ETag multipartETag(List<byte[]> parts) {
    return ETag.parse(
        DigestUtils.md5Hex(Bytes.join(parts.stream().map(DigestUtils::md5).toList()))
            + "-"
            + parts.size());
  }

  public static Checksum composite(ChecksumAlgorithm algorithm, List<byte[]> parts) {
    byte[] joined = Bytes.join(parts.stream().map(part -> digest(algorithm, part)).toList());
    return checksum(algorithm, joined).asComposite(parts.size());
  }

  public static byte[] digest(ChecksumAlgorithm algorithm, byte[] data) {
    return switch (algorithm) {
      case CRC32 -> crc(new PureJavaCrc32(), data);
      case CRC32C -> crc(new PureJavaCrc32C(), data);
      case CRC64NVME -> longs(bitwiseCrc64(data));
      case SHA1 -> DigestUtils.sha1(data);
      case SHA256 -> DigestUtils.sha256(data);
      case SHA512 -> DigestUtils.sha512(data);
      case MD5 -> DigestUtils.md5(data);
      case XXHASH64 -> longs(LongHashFunction.xx().hashBytes(data));
      case XXHASH3 -> longs(LongHashFunction.xx3().hashBytes(data));
      case XXHASH128 -> {
        long[] lowThenHigh = LongTupleHashFunction.xx128().hashBytes(data);
        yield longs(lowThenHigh[1], lowThenHigh[0]);
      }
    };
  }

  /** The definition itself. The published check value and the recordings anchor it. */
  public static long bitwiseCrc64(byte[] data) {
    long crc = -1;
    for (byte b : data) {
      crc ^= b & 0xFF;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc >>> 1) ^ (0x9A6C9329AC4BC9B5L & -(crc & 1));
      }
    }
    return ~crc;
  }

  private static byte[] crc(java.util.zip.Checksum crc, byte[] data) {
    crc.update(data);
    return ByteBuffer.allocate(4).putInt((int) crc.getValue()).array();
  }

  private static byte[] longs(long... values) {
    var bytes = new byte[8 * values.length];
    ByteBuffer.wrap(bytes).asLongBuffer().put(values);
    return bytes;
  }
}

package io.s3integrity.testkit;

import com.dynatrace.hash4j.hashing.HashValue128;
import com.dynatrace.hash4j.hashing.Hashing;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.Locale;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import org.apache.commons.codec.digest.DigestUtils;

/** S3's checksum algorithms, computed by the JDK, by hash4j and, for CRC64NVME, bit by bit. */
public enum Algorithm implements Capability {
  /** CRC-32. */
  CRC32,
  /** CRC-32C. */
  CRC32C,
  /** CRC-64/NVME. */
  CRC64NVME,
  /** SHA-1. */
  SHA1,
  /** SHA-256. */
  SHA256,
  /** SHA-512. */
  SHA512,
  /** MD5 in {@code x-amz-checksum-md5}. */
  MD5,
  /** XXH64. */
  XXHASH64,
  /** XXH3, 64 bits. */
  XXHASH3,
  /** XXH3, 128 bits. */
  XXHASH128;

  /** Returns the header that carries a value. */
  public String headerName() {
    return "x-amz-checksum-" + name().toLowerCase(Locale.ROOT);
  }

  /** Returns the checksum of some content, in base64. */
  public String checksum(byte[] content) {
    return Base64.getEncoder().encodeToString(digest(content));
  }

  private byte[] digest(byte[] content) {
    return switch (this) {
      case CRC32 -> crc32(new java.util.zip.CRC32(), content);
      case CRC32C -> crc32(new java.util.zip.CRC32C(), content);
      case CRC64NVME -> bigEndian(crc64(content));
      case SHA1 -> DigestUtils.sha1(content);
      case SHA256 -> DigestUtils.sha256(content);
      case SHA512 -> DigestUtils.sha512(content);
      case MD5 -> DigestUtils.md5(content);
      case XXHASH64 -> bigEndian(Hashing.xxh64().hashBytesToLong(content));
      case XXHASH3 -> bigEndian(Hashing.xxh3_64().hashBytesToLong(content));
      case XXHASH128 -> {
        HashValue128 value = Hashing.xxh3_128().hashBytesTo128Bits(content);
        yield bigEndian(value.getMostSignificantBits(), value.getLeastSignificantBits());
      }
    };
  }

  private static byte[] crc32(java.util.zip.Checksum crc, byte[] content) {
    crc.update(content);
    return ByteBuffer.allocate(Integer.BYTES).putInt((int) crc.getValue()).array();
  }

  private static long crc64(byte[] content) {
    long crc = ~0L;
    for (byte b : content) {
      crc ^= b & 0xFF;
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        crc = (crc >>> 1) ^ ((crc & 1) * 0x9A6C9329AC4BC9B5L);
      }
    }
    return ~crc;
  }

  private static byte[] bigEndian(long... words) {
    ByteBuffer bytes = ByteBuffer.allocate(words.length * Long.BYTES);
    bytes.asLongBuffer().put(words);
    return bytes.array();
  }
}

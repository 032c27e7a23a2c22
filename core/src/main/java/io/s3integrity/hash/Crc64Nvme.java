package io.s3integrity.hash;

import java.util.zip.Checksum;

/** CRC-64/NVME, S3's default checksum. Not thread-safe. */
public final class Crc64Nvme implements Checksum {
  private static final long POLYNOMIAL = 0x9A6C9329AC4BC9B5L;
  private static final long[] TABLE = new long[256];

  static {
    for (int i = 0; i < TABLE.length; i++) {
      long crc = i;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc >>> 1) ^ (POLYNOMIAL & -(crc & 1));
      }
      TABLE[i] = crc;
    }
  }

  private long register = ~0L;

  /** Starts a checksum of no bytes. */
  public Crc64Nvme() {}

  @Override
  public void update(int b) {
    register = (register >>> 8) ^ TABLE[(int) (register ^ b) & 0xFF];
  }

  @Override
  public void update(byte[] bytes, int offset, int length) {
    for (int i = 0; i < length; i++) {
      update(bytes[offset + i]);
    }
  }

  @Override
  public long getValue() {
    return ~register;
  }

  @Override
  public void reset() {
    register = ~0L;
  }
}

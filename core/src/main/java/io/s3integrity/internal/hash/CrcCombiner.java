package io.s3integrity.internal.hash;

/**
 * Gives the CRC of joined data from the CRCs of its pieces: crc(A‖B) = crc(A) · x^(8·|B|) mod P xor
 * crc(B). Polynomials are bit-reflected, as in the CRCs themselves.
 */
public final class CrcCombiner {
  public static final CrcCombiner CRC32 = new CrcCombiner(0xEDB88320L, 32);
  public static final CrcCombiner CRC32C = new CrcCombiner(0x82F63B78L, 32);
  public static final CrcCombiner CRC64NVME = new CrcCombiner(0x9A6C9329AC4BC9B5L, 64);

  private final long polynomial;
  private final int width;

  /** Entry k is x^(8·2^k) mod P, which moves a CRC past 2^k bytes. */
  private final long[] shifts = new long[Long.SIZE - 1];

  private CrcCombiner(long polynomial, int width) {
    this.polynomial = polynomial;
    this.width = width;
    shifts[0] = 1L << (width - 1 - 8);
    for (int k = 1; k < shifts.length; k++) {
      shifts[k] = multiply(shifts[k - 1], shifts[k - 1]);
    }
  }

  /** Takes and returns big-endian CRCs. */
  public byte[] combine(byte[] first, byte[] second, long secondLength) {
    long crc = toLong(first);
    for (long bits = secondLength; bits != 0; bits &= bits - 1) {
      crc = multiply(crc, shifts[Long.numberOfTrailingZeros(bits)]);
    }
    return Hashers.bigEndian(crc ^ toLong(second), width / 8);
  }

  private long multiply(long a, long b) {
    long product = 0;
    for (int bit = width - 1; bit >= 0; bit--) {
      product ^= b & -((a >>> bit) & 1);
      b = (b >>> 1) ^ (polynomial & -(b & 1));
    }
    return product;
  }

  private static long toLong(byte[] bigEndian) {
    long value = 0;
    for (byte b : bigEndian) {
      value = (value << 8) | (b & 0xFF);
    }
    return value;
  }
}

package io.s3integrity.hash;

/** CRC-64/NVME by lookup tables, over little-endian words. Registers are not inverted here. */
final class Crc64Tables {
  private static final long POLYNOMIAL = 0x9A6C9329AC4BC9B5L;

  /** One word's lookups wait for the word before, so four interleaved strands run at once. */
  private static final int STRANDS = 4;

  private static final long[] BYTE = byteTable();
  private static final long[] NEXT_WORD = wordTable(1);
  private static final long[] NEXT_IN_STRAND = wordTable(STRANDS);

  private Crc64Tables() {}

  static long updateByte(long register, int b) {
    return (register >>> 8) ^ BYTE[((int) register ^ b) & 0xFF];
  }

  static long update(long register, long[] words, int count) {
    int i = 0;
    if (count >= 2 * STRANDS) {
      long a = register;
      long b = 0;
      long c = 0;
      long d = 0;
      for (; i <= count - 2 * STRANDS; i += STRANDS) {
        a = advance(NEXT_IN_STRAND, a ^ words[i]);
        b = advance(NEXT_IN_STRAND, b ^ words[i + 1]);
        c = advance(NEXT_IN_STRAND, c ^ words[i + 2]);
        d = advance(NEXT_IN_STRAND, d ^ words[i + 3]);
      }
      register = advance(NEXT_WORD, a ^ words[i++]);
      register = advance(NEXT_WORD, register ^ b ^ words[i++]);
      register = advance(NEXT_WORD, register ^ c ^ words[i++]);
      register = advance(NEXT_WORD, register ^ d ^ words[i++]);
    }
    for (; i < count; i++) {
      register = advance(NEXT_WORD, register ^ words[i]);
    }
    return register;
  }

  private static long advance(long[] table, long word) {
    int low = (int) word;
    int high = (int) (word >>> 32);
    return (table[low & 0xFF] ^ table[0x100 + (low >>> 8 & 0xFF)])
        ^ (table[0x200 + (low >>> 16 & 0xFF)] ^ table[0x300 + (low >>> 24)])
        ^ (table[0x400 + (high & 0xFF)] ^ table[0x500 + (high >>> 8 & 0xFF)])
        ^ (table[0x600 + (high >>> 16 & 0xFF)] ^ table[0x700 + (high >>> 24)]);
  }

  private static long[] byteTable() {
    var table = new long[256];
    for (int i = 0; i < table.length; i++) {
      long crc = i;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc >>> 1) ^ (POLYNOMIAL & -(crc & 1));
      }
      table[i] = crc;
    }
    return table;
  }

  /** For each position and value of a byte in a word, its effect so many words later. */
  private static long[] wordTable(int wordsAhead) {
    var table = new long[Long.BYTES * 256];
    for (int value = 0; value < 256; value++) {
      long register = value;
      for (int position = Long.BYTES * wordsAhead - 1; position >= 0; position--) {
        register = updateByte(register, 0);
        if (position < Long.BYTES) {
          table[256 * position + value] = register;
        }
      }
    }
    return table;
  }
}

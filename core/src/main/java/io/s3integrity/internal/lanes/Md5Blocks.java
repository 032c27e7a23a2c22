package io.s3integrity.internal.lanes;

import java.util.stream.IntStream;

/** MD5's compression function (RFC 1321), for streams whose state also visits the lanes. */
final class Md5Blocks {
  static final int BLOCK = 64;

  /** A word in this package is a little-endian long. It holds two of MD5's own, which are ints. */
  static final int WORDS = BLOCK / Long.BYTES;

  /** The constant that each of the 64 steps adds. */
  static final int[] CONSTANTS =
      IntStream.rangeClosed(1, 64)
          .map(step -> (int) (long) (Math.abs(StrictMath.sin(step)) * 0x1p32))
          .toArray();

  private Md5Blocks() {}

  static int[] initialState() {
    return new int[] {0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476};
  }

  /** Hashes {@code count} words, which make whole blocks. */
  static void compress(int[] state, long[] data, int from, int count) {
    for (int at = from; at < from + count; at += WORDS) {
      compressBlock(state, data, at);
    }
  }

  // Each step adds last the term that depends on b, since b is the value that it has to wait for.
  // Literal constants would be slower, because C2 moves their addition to after that term.
  private static void compressBlock(int[] state, long[] data, int at) {
    int a = state[0];
    int b = state[1];
    int c = state[2];
    int d = state[3];
    a = f(a + CONSTANTS[0] + low(data[at]), b, c, d, 7);
    d = f(d + CONSTANTS[1] + high(data[at]), a, b, c, 12);
    c = f(c + CONSTANTS[2] + low(data[at + 1]), d, a, b, 17);
    b = f(b + CONSTANTS[3] + high(data[at + 1]), c, d, a, 22);
    a = f(a + CONSTANTS[4] + low(data[at + 2]), b, c, d, 7);
    d = f(d + CONSTANTS[5] + high(data[at + 2]), a, b, c, 12);
    c = f(c + CONSTANTS[6] + low(data[at + 3]), d, a, b, 17);
    b = f(b + CONSTANTS[7] + high(data[at + 3]), c, d, a, 22);
    a = f(a + CONSTANTS[8] + low(data[at + 4]), b, c, d, 7);
    d = f(d + CONSTANTS[9] + high(data[at + 4]), a, b, c, 12);
    c = f(c + CONSTANTS[10] + low(data[at + 5]), d, a, b, 17);
    b = f(b + CONSTANTS[11] + high(data[at + 5]), c, d, a, 22);
    a = f(a + CONSTANTS[12] + low(data[at + 6]), b, c, d, 7);
    d = f(d + CONSTANTS[13] + high(data[at + 6]), a, b, c, 12);
    c = f(c + CONSTANTS[14] + low(data[at + 7]), d, a, b, 17);
    b = f(b + CONSTANTS[15] + high(data[at + 7]), c, d, a, 22);

    a = g(a + CONSTANTS[16] + high(data[at]), b, c, d, 5);
    d = g(d + CONSTANTS[17] + low(data[at + 3]), a, b, c, 9);
    c = g(c + CONSTANTS[18] + high(data[at + 5]), d, a, b, 14);
    b = g(b + CONSTANTS[19] + low(data[at]), c, d, a, 20);
    a = g(a + CONSTANTS[20] + high(data[at + 2]), b, c, d, 5);
    d = g(d + CONSTANTS[21] + low(data[at + 5]), a, b, c, 9);
    c = g(c + CONSTANTS[22] + high(data[at + 7]), d, a, b, 14);
    b = g(b + CONSTANTS[23] + low(data[at + 2]), c, d, a, 20);
    a = g(a + CONSTANTS[24] + high(data[at + 4]), b, c, d, 5);
    d = g(d + CONSTANTS[25] + low(data[at + 7]), a, b, c, 9);
    c = g(c + CONSTANTS[26] + high(data[at + 1]), d, a, b, 14);
    b = g(b + CONSTANTS[27] + low(data[at + 4]), c, d, a, 20);
    a = g(a + CONSTANTS[28] + high(data[at + 6]), b, c, d, 5);
    d = g(d + CONSTANTS[29] + low(data[at + 1]), a, b, c, 9);
    c = g(c + CONSTANTS[30] + high(data[at + 3]), d, a, b, 14);
    b = g(b + CONSTANTS[31] + low(data[at + 6]), c, d, a, 20);

    a = h(a + CONSTANTS[32] + high(data[at + 2]), b, c, d, 4);
    d = h(d + CONSTANTS[33] + low(data[at + 4]), a, b, c, 11);
    c = h(c + CONSTANTS[34] + high(data[at + 5]), d, a, b, 16);
    b = h(b + CONSTANTS[35] + low(data[at + 7]), c, d, a, 23);
    a = h(a + CONSTANTS[36] + high(data[at]), b, c, d, 4);
    d = h(d + CONSTANTS[37] + low(data[at + 2]), a, b, c, 11);
    c = h(c + CONSTANTS[38] + high(data[at + 3]), d, a, b, 16);
    b = h(b + CONSTANTS[39] + low(data[at + 5]), c, d, a, 23);
    a = h(a + CONSTANTS[40] + high(data[at + 6]), b, c, d, 4);
    d = h(d + CONSTANTS[41] + low(data[at]), a, b, c, 11);
    c = h(c + CONSTANTS[42] + high(data[at + 1]), d, a, b, 16);
    b = h(b + CONSTANTS[43] + low(data[at + 3]), c, d, a, 23);
    a = h(a + CONSTANTS[44] + high(data[at + 4]), b, c, d, 4);
    d = h(d + CONSTANTS[45] + low(data[at + 6]), a, b, c, 11);
    c = h(c + CONSTANTS[46] + high(data[at + 7]), d, a, b, 16);
    b = h(b + CONSTANTS[47] + low(data[at + 1]), c, d, a, 23);

    a = i(a + CONSTANTS[48] + low(data[at]), b, c, d, 6);
    d = i(d + CONSTANTS[49] + high(data[at + 3]), a, b, c, 10);
    c = i(c + CONSTANTS[50] + low(data[at + 7]), d, a, b, 15);
    b = i(b + CONSTANTS[51] + high(data[at + 2]), c, d, a, 21);
    a = i(a + CONSTANTS[52] + low(data[at + 6]), b, c, d, 6);
    d = i(d + CONSTANTS[53] + high(data[at + 1]), a, b, c, 10);
    c = i(c + CONSTANTS[54] + low(data[at + 5]), d, a, b, 15);
    b = i(b + CONSTANTS[55] + high(data[at]), c, d, a, 21);
    a = i(a + CONSTANTS[56] + low(data[at + 4]), b, c, d, 6);
    d = i(d + CONSTANTS[57] + high(data[at + 7]), a, b, c, 10);
    c = i(c + CONSTANTS[58] + low(data[at + 3]), d, a, b, 15);
    b = i(b + CONSTANTS[59] + high(data[at + 6]), c, d, a, 21);
    a = i(a + CONSTANTS[60] + low(data[at + 2]), b, c, d, 6);
    d = i(d + CONSTANTS[61] + high(data[at + 5]), a, b, c, 10);
    c = i(c + CONSTANTS[62] + low(data[at + 1]), d, a, b, 15);
    b = i(b + CONSTANTS[63] + high(data[at + 4]), c, d, a, 21);
    state[0] += a;
    state[1] += b;
    state[2] += c;
    state[3] += d;
  }

  private static int low(long word) {
    return (int) word;
  }

  private static int high(long word) {
    return (int) (word >>> 32);
  }

  private static int f(int sum, int b, int c, int d, int shift) {
    return Integer.rotateLeft(sum + (d ^ (b & (c ^ d))), shift) + b;
  }

  private static int g(int sum, int b, int c, int d, int shift) {
    return Integer.rotateLeft(sum + (c & ~d) + (b & d), shift) + b;
  }

  private static int h(int sum, int b, int c, int d, int shift) {
    return Integer.rotateLeft(sum + (b ^ (c ^ d)), shift) + b;
  }

  private static int i(int sum, int b, int c, int d, int shift) {
    return Integer.rotateLeft(sum + (c ^ (b | ~d)), shift) + b;
  }
}

package io.s3integrity.hash;

import java.util.stream.IntStream;

/** MD5's compression function (RFC 1321), for streams whose state also visits the lanes. */
final class Md5Blocks {
  static final int BLOCK = 64;
  static final int WORDS = BLOCK / Integer.BYTES;

  /** The constant that each of the 64 steps adds. */
  static final int[] CONSTANTS =
      IntStream.rangeClosed(1, 64)
          .map(step -> (int) (long) (Math.abs(StrictMath.sin(step)) * 0x1p32))
          .toArray();

  private Md5Blocks() {}

  static int[] initialState() {
    return new int[] {0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476};
  }

  /** Hashes {@code count} little-endian words, which make whole blocks. */
  static void compress(int[] state, int[] data, int from, int count) {
    for (int at = from; at < from + count; at += WORDS) {
      compressBlock(state, data, at);
    }
  }

  // Each step adds last the term that depends on b, since b is the value that it has to wait for.
  // Literal constants would be slower, because C2 moves their addition to after that term.
  private static void compressBlock(int[] state, int[] data, int at) {
    int a = state[0];
    int b = state[1];
    int c = state[2];
    int d = state[3];
    a = f(a + CONSTANTS[0] + data[at], b, c, d, 7);
    d = f(d + CONSTANTS[1] + data[at + 1], a, b, c, 12);
    c = f(c + CONSTANTS[2] + data[at + 2], d, a, b, 17);
    b = f(b + CONSTANTS[3] + data[at + 3], c, d, a, 22);
    a = f(a + CONSTANTS[4] + data[at + 4], b, c, d, 7);
    d = f(d + CONSTANTS[5] + data[at + 5], a, b, c, 12);
    c = f(c + CONSTANTS[6] + data[at + 6], d, a, b, 17);
    b = f(b + CONSTANTS[7] + data[at + 7], c, d, a, 22);
    a = f(a + CONSTANTS[8] + data[at + 8], b, c, d, 7);
    d = f(d + CONSTANTS[9] + data[at + 9], a, b, c, 12);
    c = f(c + CONSTANTS[10] + data[at + 10], d, a, b, 17);
    b = f(b + CONSTANTS[11] + data[at + 11], c, d, a, 22);
    a = f(a + CONSTANTS[12] + data[at + 12], b, c, d, 7);
    d = f(d + CONSTANTS[13] + data[at + 13], a, b, c, 12);
    c = f(c + CONSTANTS[14] + data[at + 14], d, a, b, 17);
    b = f(b + CONSTANTS[15] + data[at + 15], c, d, a, 22);

    a = g(a + CONSTANTS[16] + data[at + 1], b, c, d, 5);
    d = g(d + CONSTANTS[17] + data[at + 6], a, b, c, 9);
    c = g(c + CONSTANTS[18] + data[at + 11], d, a, b, 14);
    b = g(b + CONSTANTS[19] + data[at], c, d, a, 20);
    a = g(a + CONSTANTS[20] + data[at + 5], b, c, d, 5);
    d = g(d + CONSTANTS[21] + data[at + 10], a, b, c, 9);
    c = g(c + CONSTANTS[22] + data[at + 15], d, a, b, 14);
    b = g(b + CONSTANTS[23] + data[at + 4], c, d, a, 20);
    a = g(a + CONSTANTS[24] + data[at + 9], b, c, d, 5);
    d = g(d + CONSTANTS[25] + data[at + 14], a, b, c, 9);
    c = g(c + CONSTANTS[26] + data[at + 3], d, a, b, 14);
    b = g(b + CONSTANTS[27] + data[at + 8], c, d, a, 20);
    a = g(a + CONSTANTS[28] + data[at + 13], b, c, d, 5);
    d = g(d + CONSTANTS[29] + data[at + 2], a, b, c, 9);
    c = g(c + CONSTANTS[30] + data[at + 7], d, a, b, 14);
    b = g(b + CONSTANTS[31] + data[at + 12], c, d, a, 20);

    a = h(a + CONSTANTS[32] + data[at + 5], b, c, d, 4);
    d = h(d + CONSTANTS[33] + data[at + 8], a, b, c, 11);
    c = h(c + CONSTANTS[34] + data[at + 11], d, a, b, 16);
    b = h(b + CONSTANTS[35] + data[at + 14], c, d, a, 23);
    a = h(a + CONSTANTS[36] + data[at + 1], b, c, d, 4);
    d = h(d + CONSTANTS[37] + data[at + 4], a, b, c, 11);
    c = h(c + CONSTANTS[38] + data[at + 7], d, a, b, 16);
    b = h(b + CONSTANTS[39] + data[at + 10], c, d, a, 23);
    a = h(a + CONSTANTS[40] + data[at + 13], b, c, d, 4);
    d = h(d + CONSTANTS[41] + data[at], a, b, c, 11);
    c = h(c + CONSTANTS[42] + data[at + 3], d, a, b, 16);
    b = h(b + CONSTANTS[43] + data[at + 6], c, d, a, 23);
    a = h(a + CONSTANTS[44] + data[at + 9], b, c, d, 4);
    d = h(d + CONSTANTS[45] + data[at + 12], a, b, c, 11);
    c = h(c + CONSTANTS[46] + data[at + 15], d, a, b, 16);
    b = h(b + CONSTANTS[47] + data[at + 2], c, d, a, 23);

    a = i(a + CONSTANTS[48] + data[at], b, c, d, 6);
    d = i(d + CONSTANTS[49] + data[at + 7], a, b, c, 10);
    c = i(c + CONSTANTS[50] + data[at + 14], d, a, b, 15);
    b = i(b + CONSTANTS[51] + data[at + 5], c, d, a, 21);
    a = i(a + CONSTANTS[52] + data[at + 12], b, c, d, 6);
    d = i(d + CONSTANTS[53] + data[at + 3], a, b, c, 10);
    c = i(c + CONSTANTS[54] + data[at + 10], d, a, b, 15);
    b = i(b + CONSTANTS[55] + data[at + 1], c, d, a, 21);
    a = i(a + CONSTANTS[56] + data[at + 8], b, c, d, 6);
    d = i(d + CONSTANTS[57] + data[at + 15], a, b, c, 10);
    c = i(c + CONSTANTS[58] + data[at + 6], d, a, b, 15);
    b = i(b + CONSTANTS[59] + data[at + 13], c, d, a, 21);
    a = i(a + CONSTANTS[60] + data[at + 4], b, c, d, 6);
    d = i(d + CONSTANTS[61] + data[at + 11], a, b, c, 10);
    c = i(c + CONSTANTS[62] + data[at + 2], d, a, b, 15);
    b = i(b + CONSTANTS[63] + data[at + 9], c, d, a, 21);
    state[0] += a;
    state[1] += b;
    state[2] += c;
    state[3] += d;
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

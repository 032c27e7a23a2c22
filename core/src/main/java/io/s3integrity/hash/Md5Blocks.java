package io.s3integrity.hash;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.stream.IntStream;

/** MD5's compression function (RFC 1321), for streams whose state also visits the lanes. */
final class Md5Blocks {
  static final int BLOCK = 64;

  /** The constant that each of the 64 steps adds. */
  static final int[] CONSTANTS =
      IntStream.rangeClosed(1, 64)
          .map(step -> (int) (long) (Math.abs(StrictMath.sin(step)) * 0x1p32))
          .toArray();

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private Md5Blocks() {}

  static int[] initialState() {
    return new int[] {0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476};
  }

  /** Hashes the whole blocks among the first {@code length} bytes. */
  static void compress(int[] state, byte[] data, int length) {
    for (int at = 0; at <= length - BLOCK; at += BLOCK) {
      compressBlock(state, data, at);
    }
  }

  // Each step adds last the term that depends on b, since b is the value that it has to wait for.
  private static void compressBlock(int[] state, byte[] data, int at) {
    int a = state[0];
    int b = state[1];
    int c = state[2];
    int d = state[3];
    for (int step = 0; step < 16; step += 4) {
      a = f(a + input(data, at, step, step), b, c, d, 7);
      d = f(d + input(data, at, step + 1, step + 1), a, b, c, 12);
      c = f(c + input(data, at, step + 2, step + 2), d, a, b, 17);
      b = f(b + input(data, at, step + 3, step + 3), c, d, a, 22);
    }
    for (int step = 16; step < 32; step += 4) {
      a = g(a + input(data, at, step, 5 * step + 1), b, c, d, 5);
      d = g(d + input(data, at, step + 1, 5 * step + 6), a, b, c, 9);
      c = g(c + input(data, at, step + 2, 5 * step + 11), d, a, b, 14);
      b = g(b + input(data, at, step + 3, 5 * step), c, d, a, 20);
    }
    for (int step = 32; step < 48; step += 4) {
      a = h(a + input(data, at, step, 3 * step + 5), b, c, d, 4);
      d = h(d + input(data, at, step + 1, 3 * step + 8), a, b, c, 11);
      c = h(c + input(data, at, step + 2, 3 * step + 11), d, a, b, 16);
      b = h(b + input(data, at, step + 3, 3 * step + 14), c, d, a, 23);
    }
    for (int step = 48; step < 64; step += 4) {
      a = i(a + input(data, at, step, 7 * step), b, c, d, 6);
      d = i(d + input(data, at, step + 1, 7 * step + 7), a, b, c, 10);
      c = i(c + input(data, at, step + 2, 7 * step + 14), d, a, b, 15);
      b = i(b + input(data, at, step + 3, 7 * step + 5), c, d, a, 21);
    }
    state[0] += a;
    state[1] += b;
    state[2] += c;
    state[3] += d;
  }

  private static int input(byte[] data, int at, int step, int word) {
    return (int) WORDS.get(data, at + 4 * (word & 15)) + CONSTANTS[step];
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

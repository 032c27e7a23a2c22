package io.s3integrity.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Test data, and ways to cut it up. */
public final class Bytes {
  private Bytes() {}

  public static byte[] random(int length, long seed) {
    var bytes = new byte[length];
    new Random(seed).nextBytes(bytes);
    return bytes;
  }

  /** Converts text in which ¦ stands for CRLF. */
  public static byte[] wire(String text) {
    return text.replace("¦", "\r\n").getBytes(ISO_8859_1);
  }

  public static String text(byte[] bytes) {
    return new String(bytes, ISO_8859_1);
  }

  public static byte[] flip(byte[] bytes, int index) {
    byte[] copy = bytes.clone();
    copy[index] ^= 1;
    return copy;
  }

  /** Returns where the data of a well-formed aws-chunked body's last chunk ends. */
  public static int payloadEnd(byte[] framed) {
    String text = text(framed);
    for (int at = 0, end = 0; ; at = end + 2) {
      int lineEnd = text.indexOf("\r\n", at);
      int size = Integer.parseInt(text.substring(at, lineEnd).split(";", -1)[0].strip(), 16);
      if (size == 0) {
        return end;
      }
      end = lineEnd + 2 + size;
    }
  }

  public static byte[] join(List<byte[]> pieces) {
    var out = new ByteArrayOutputStream();
    pieces.forEach(out::writeBytes);
    return out.toByteArray();
  }

  public static List<byte[]> split(byte[] bytes, int pieceSize) {
    List<byte[]> pieces = new ArrayList<>();
    for (int from = 0; from < bytes.length; from += pieceSize) {
      pieces.add(Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + pieceSize)));
    }
    return pieces;
  }

  /** Cuts pieces of every scale, empty ones included. */
  public static List<byte[]> splitAtRandom(byte[] bytes, long seed) {
    var random = new Random(seed);
    List<byte[]> pieces = new ArrayList<>();
    for (int from = 0, to; from < bytes.length; from = to) {
      to = Math.min(bytes.length, from + random.nextInt(2 << random.nextInt(17)));
      pieces.add(Arrays.copyOfRange(bytes, from, to));
    }
    return pieces;
  }

  /** Returns a heap, direct or read-only buffer that starts at an odd offset. */
  public static ByteBuffer anyBuffer(byte[] bytes, Random random) {
    int offset = random.nextInt(9);
    int capacity = offset + bytes.length + 3;
    ByteBuffer buffer =
        random.nextBoolean() ? ByteBuffer.allocate(capacity) : ByteBuffer.allocateDirect(capacity);
    buffer.position(offset).put(bytes).flip().position(offset);
    return switch (random.nextInt(3)) {
      case 0 -> buffer.asReadOnlyBuffer();
      case 1 -> buffer.slice();
      default -> buffer;
    };
  }

  /** Returns a stream whose reads never cross from one piece to the next. */
  public static InputStream stream(List<byte[]> pieces) {
    return new SequenceInputStream(
        Collections.enumeration(pieces.stream().map(ByteArrayInputStream::new).toList()));
  }

  public static InputStream stream(byte[] bytes) {
    return new ByteArrayInputStream(bytes);
  }
}

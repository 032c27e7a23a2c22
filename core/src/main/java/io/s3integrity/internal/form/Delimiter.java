package io.s3integrity.internal.form;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.s3integrity.error.MalformedFramingException;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.regex.Pattern;

/**
 * What ends each part of a form: CRLF, two hyphens and the boundary. Only its first byte is a CR,
 * so no delimiter can begin inside a near miss. Immutable.
 */
public final class Delimiter {
  /** RFC 2046 allows 70 characters of a smaller set, and not every client keeps to that. */
  private static final Pattern BOUNDARY = Pattern.compile("[ -~]{1,256}");

  private static final int HASH_BITS = 12;

  private final byte[] bytes;

  /** A bit for the hash of each run of four bytes that the delimiter has. */
  private final long[] runs = new long[(1 << HASH_BITS) / Long.SIZE];

  private Delimiter(String boundary) {
    bytes = ("\r\n--" + boundary).getBytes(ISO_8859_1);
    ByteBuffer view = ByteBuffer.wrap(bytes);
    for (int at = 0; at <= bytes.length - Integer.BYTES; at++) {
      int hash = hashOfRun(view, at);
      runs[hash / Long.SIZE] |= 1L << hash;
    }
  }

  /** Tells whether a request says that its body is a form. */
  public static boolean isAnnouncedBy(HeaderIndex request) {
    return request
        .get(HeaderNames.CONTENT_TYPE)
        .map(ParameterizedValue::typeOf)
        .filter("multipart/form-data"::equals)
        .isPresent();
  }

  public static Delimiter of(HeaderIndex request) throws MalformedFramingException {
    return new ParameterizedValue(request.get(HeaderNames.CONTENT_TYPE).orElse(""))
        .parameter("boundary")
        .filter(BOUNDARY.asMatchPredicate())
        .map(Delimiter::new)
        .orElseThrow(() -> FormErrors.malformed("the Content-Type has no usable boundary"));
  }

  int length() {
    return bytes.length;
  }

  /** Returns a copy of the first bytes. */
  ByteBuffer prefix(int length) {
    return ByteBuffer.wrap(Arrays.copyOf(bytes, length));
  }

  /** Counts the buffer's bytes from an index on that continue a match of this length. */
  int countMatching(ByteBuffer wire, int from, int matched) {
    int most = Math.min(bytes.length - matched, wire.limit() - from);
    int count = 0;
    while (count < most && wire.get(from + count) == bytes[matched + count]) {
      count++;
    }
    return count;
  }

  /** Returns where a delimiter begins, or as much of one as the buffer has left, or the limit. */
  int find(ByteBuffer wire) {
    int end = wire.limit();
    int stride = bytes.length - Integer.BYTES + 1;
    int at = wire.position();
    while (at < end) {
      at = skipStrides(wire, at, stride);
      for (int strideEnd = at + Math.min(stride, end - at); at < strideEnd; at++) {
        if (wire.get(at) == bytes[0]
            && countMatching(wire, at, 0) == Math.min(bytes.length, end - at)) {
          return at;
        }
      }
    }
    return end;
  }

  /**
   * A delimiter that begins anywhere in a stride covers the four bytes from that stride's last. So
   * in most strides those are the only ones to look at.
   */
  private int skipStrides(ByteBuffer wire, int from, int stride) {
    int at = from;
    for (int stop = wire.limit() - bytes.length; at <= stop; at += stride) {
      int hash = hashOfRun(wire, at + stride - 1);
      if ((runs[hash / Long.SIZE] & 1L << hash) != 0) {
        break;
      }
    }
    return at;
  }

  private static int hashOfRun(ByteBuffer buffer, int at) {
    int run = buffer.getInt(at);
    int inOneOrder = buffer.order().equals(ByteOrder.BIG_ENDIAN) ? run : Integer.reverseBytes(run);
    return (inOneOrder * 0x9E3779B1) >>> (Integer.SIZE - HASH_BITS);
  }
}

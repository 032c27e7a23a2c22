package io.s3integrity.testkit.internal.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Content that two numbers describe. The seed 0 gives only the letter a. */
public record Payload(int size, int seed) {
  /** A decoder that looks for framing inside the data trips over this. */
  private static final byte[] LOOK_ALIKE =
      "\r\n0;chunk-signature=0\r\n0\r\nx-amz-checksum-crc32:AAAAAA==\r\n\r\n".getBytes(US_ASCII);

  public byte[] bytes() {
    var bytes = new byte[size];
    if (seed == 0) {
      Arrays.fill(bytes, (byte) 'a');
    } else {
      var random = new SplittableRandom(seed);
      random.nextBytes(bytes);
      int at = random.nextInt(size + 1);
      System.arraycopy(LOOK_ALIKE, 0, bytes, at, Math.min(LOOK_ALIKE.length, size - at));
    }
    return bytes;
  }
}

package io.s3integrity.internal.stored;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Function;

/** What every stored form has round its fields: its version first, and its CRC32C last. */
public final class Seal {
  private static final int LENGTH = 4;

  private Seal() {}

  public static byte[] close(ByteArrayOutputStream out) {
    out.writeBytes(Checksum.compute(ChecksumAlgorithm.CRC32C, out.toByteArray()).toBytes());
    return out.toByteArray();
  }

  /** Returns the bytes between the version and the CRC, or throws what is made of the fault. */
  public static <E extends Exception> ByteBuffer open(
      byte[] stored, int version, Function<String, E> corrupt) throws E {
    int length = stored.length - LENGTH;
    if (length < 1) {
      throw corrupt.apply("The record is cut short: it has " + stored.length + " bytes");
    }
    if ((stored[0] & 0xFF) != version) {
      throw corrupt.apply(
          "The record has format version "
              + (stored[0] & 0xFF)
              + " and this release reads "
              + version
              + ": it is from a newer release, or damaged");
    }
    ByteBuffer in = ByteBuffer.wrap(stored, 0, length);
    Checksum seal =
        Checksum.fromBytes(
            ChecksumAlgorithm.CRC32C, Arrays.copyOfRange(stored, length, stored.length));
    if (!Checksum.compute(ChecksumAlgorithm.CRC32C, in).equals(seal)) {
      throw corrupt.apply("The record is damaged or cut short: its CRC does not match");
    }
    return in.position(1);
  }
}

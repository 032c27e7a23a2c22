package io.s3integrity.testkit.internal.wire;

import io.s3integrity.testkit.Mode;
import org.apache.commons.codec.digest.DigestUtils;

/** What each mode means on the wire. */
public final class Modes {
  private Modes() {}

  static String header(Mode mode, byte[] payload) {
    return switch (mode) {
      case SHA256 -> DigestUtils.sha256Hex(payload);
      case UNSIGNED -> "UNSIGNED-PAYLOAD";
      case STREAMING_UNSIGNED_TRAILER -> "STREAMING-UNSIGNED-PAYLOAD-TRAILER";
      default ->
          "STREAMING-"
              + RequestSigner.algorithm(isEcdsa(mode))
              + "-PAYLOAD"
              + (allowsTrailer(mode) ? "-TRAILER" : "");
    };
  }

  public static boolean isChunked(Mode mode) {
    return mode.name().startsWith("STREAMING");
  }

  public static boolean isSigned(Mode mode) {
    return isChunked(mode) && mode != Mode.STREAMING_UNSIGNED_TRAILER;
  }

  public static boolean isEcdsa(Mode mode) {
    return mode.name().contains("ECDSA");
  }

  static boolean allowsTrailer(Mode mode) {
    return mode.name().endsWith("TRAILER");
  }

  static boolean needsTrailer(Mode mode) {
    return isSigned(mode) && allowsTrailer(mode);
  }
}

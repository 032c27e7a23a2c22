package io.s3integrity.internal;

import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;
import org.apache.commons.codec.DecoderException;
import org.apache.commons.codec.binary.Hex;

/** Base64 and hex as S3 writes them. Text in any other form decodes to empty. */
public final class Codecs {
  private Codecs() {}

  public static String toBase64(byte[] bytes) {
    // The JDK's, since commons-codec allocates 8 KiB for each value.
    return Base64.getEncoder().encodeToString(bytes);
  }

  /** Decodes the one padded, standard-alphabet spelling of exactly {@code length} bytes. */
  public static Optional<byte[]> fromBase64(String text, int length) {
    if (text.length() != (length + 2) / 3 * 4) {
      return Optional.empty();
    }
    try {
      // Encoding again refuses the spare bits that the decoder lets through.
      return Optional.of(Base64.getDecoder().decode(text))
          .filter(bytes -> bytes.length == length && toBase64(bytes).equals(text));
    } catch (IllegalArgumentException malformed) {
      return Optional.empty();
    }
  }

  public static String toHex(byte[] bytes) {
    return HexFormat.of().formatHex(bytes);
  }

  /** Decodes hex digits of either case. */
  public static Optional<byte[]> fromHex(String text) {
    // The JDK's digit functions also accept the digits of other scripts.
    if (!isAscii(text)) {
      return Optional.empty();
    }
    try {
      return Optional.of(Hex.decodeHex(text));
    } catch (DecoderException malformed) {
      return Optional.empty();
    }
  }

  public static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0x7F) {
        return false;
      }
    }
    return true;
  }
}

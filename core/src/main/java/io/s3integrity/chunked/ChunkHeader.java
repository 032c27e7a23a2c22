package io.s3integrity.chunked;

import io.s3integrity.error.MalformedFramingException;
import io.s3integrity.internal.Text;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The line before a chunk's data. */
record ChunkHeader(long size, @Nullable String signature) {
  private static final String SIGNATURE = "chunk-signature";

  static ChunkHeader parse(String line, boolean signed) throws MalformedFramingException {
    int semicolon = line.indexOf(';');
    if (signed != (semicolon >= 0)) {
      throw malformed(signed ? "has no signature" : "has an extension", line);
    }
    return signed
        ? new ChunkHeader(size(line.substring(0, semicolon)), signature(line, semicolon))
        : new ChunkHeader(size(line), null);
  }

  private static long size(String text) throws MalformedFramingException {
    String digits = Text.stripBlanks(text);
    long size = 0;
    for (int i = 0; i < digits.length(); i++) {
      if (!HexFormat.isHexDigit(digits.charAt(i)) || size > Long.MAX_VALUE >> 4) {
        throw malformed("has no valid size", text);
      }
      size = size << 4 | HexFormat.fromHexDigit(digits.charAt(i));
    }
    if (digits.isEmpty()) {
      throw malformed("has no size", text);
    }
    return size;
  }

  private static String signature(String line, int firstSemicolon)
      throws MalformedFramingException {
    int lastSemicolon = line.lastIndexOf(';');
    String[] nameAndValue = line.substring(lastSemicolon + 1).split("=", 2);
    if (nameAndValue.length < 2
        || !Text.stripBlanks(nameAndValue[0]).equals(SIGNATURE)
        || Text.stripBlanks(nameAndValue[1]).isEmpty()) {
      throw malformed("does not end in a signature", line);
    }
    // S3 takes an extension before the signature as part of it, so that it cannot match.
    return firstSemicolon == lastSemicolon
        ? Text.stripBlanks(nameAndValue[1])
        : line.substring(firstSemicolon + 1);
  }

  private static MalformedFramingException malformed(String problem, String line) {
    return new MalformedFramingException("a chunk header " + problem + ": " + Text.quote(line));
  }
}

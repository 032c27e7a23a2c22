package io.s3integrity.chunked;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.s3integrity.Checksum;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.MalformedFramingException;
import io.s3integrity.error.MalformedTrailerException;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderValues;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The lines between the zero chunk and the blank line that ends a body. */
final class TrailerSection {
  static final String SIGNATURE = "x-amz-trailer-signature";
  private static final int MAX_LINES = 8;

  private final AwsChunkedFormat format;
  private final @Nullable SignatureChain signatures;
  private final boolean signed;
  private int lines;
  private @Nullable String value;
  private @Nullable String signature;
  private @Nullable Checksum checksum;

  TrailerSection(AwsChunkedFormat format, @Nullable SignatureChain signatures) {
    this.format = format;
    this.signatures = signatures;
    this.signed = format.mode.hasChunkSignatures() && format.mode.allowsTrailer();
  }

  void add(String line) throws MalformedTrailerException {
    int colon = line.indexOf(':');
    if (colon < 0 || signature != null || ++lines > MAX_LINES) {
      throw unexpected(line);
    }
    String name = Text.stripBlanks(line.substring(0, colon)).toLowerCase(Locale.ROOT);
    String text = Text.stripBlanks(line.substring(colon + 1));
    if (signed && name.equals(SIGNATURE)) {
      signature = text;
    } else if (format.mode.allowsTrailer() && name.equals(format.trailerName)) {
      // As in S3, the last of several values counts.
      value = text;
      if (signatures != null) {
        signatures.update(ISO_8859_1.encode(name + ":" + text + "\n"));
      }
    } else {
      throw unexpected(line);
    }
  }

  void end() throws IntegrityException {
    if (signed && signature == null) {
      throw new MalformedFramingException("the trailer has no signature");
    }
    String name = format.trailerName;
    String text = value;
    if (name != null && text != null) {
      checksum =
          HeaderValues.plainChecksum(format.trailerAlgorithm().orElseThrow(), text)
              .orElseThrow(() -> new MalformedTrailerException(name, text));
    } else if (name != null && !format.trailerOptional) {
      throw new MalformedTrailerException("the announced trailer " + name + " is missing");
    }
    if (signatures != null && signature != null) {
      signatures.verify(SignatureChain.Subject.TRAILER, signature);
    }
  }

  Optional<Checksum> checksum() {
    return Optional.ofNullable(checksum);
  }

  private static MalformedTrailerException unexpected(String line) {
    return new MalformedTrailerException("unexpected trailer line " + Text.quote(line));
  }
}

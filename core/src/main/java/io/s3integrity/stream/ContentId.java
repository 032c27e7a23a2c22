package io.s3integrity.stream;

import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.Text;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A name for content: {@code sha256-} and the hex of its SHA-256. {@link #toString()} gives that
 * text, and {@link #parse} reads it back.
 *
 * @param sha256 the content's plain SHA-256
 */
public record ContentId(Checksum sha256) {
  private static final Pattern TEXT =
      Pattern.compile("sha256-(\\p{XDigit}{64})", Pattern.CASE_INSENSITIVE);
  private static final String PREFIX = "sha256-";
  private static final int SHORT_DIGITS = 12;

  /** Refuses any other algorithm, and a composite. */
  public ContentId {
    Require.that(
        sha256.algorithm() == ChecksumAlgorithm.SHA256 && sha256.type() == ChecksumType.FULL_OBJECT,
        "A content id is made from a plain SHA-256");
  }

  /** Returns the id of some bytes. */
  public static ContentId of(byte[] content) {
    return new ContentId(Checksum.compute(ChecksumAlgorithm.SHA256, content));
  }

  /** Reads a stream to its end, leaves it open, and returns its id. */
  public static ContentId of(InputStream content) throws IOException {
    return new ContentId(
        requireNonNull(
            Digests.of(content, ChecksumAlgorithm.SHA256).get(ChecksumAlgorithm.SHA256)));
  }

  /**
   * Reads the full text, in either case and with any blanks around it.
   *
   * @throws IllegalArgumentException if it is not an id
   */
  public static ContentId parse(String text) {
    return tryParse(text)
        .orElseThrow(() -> new IllegalArgumentException("Not a content id: " + Text.quote(text)));
  }

  /** Reads an id as {@link #parse} does, or returns empty. */
  public static Optional<ContentId> tryParse(String text) {
    Matcher id = TEXT.matcher(text.strip());
    return id.matches()
        ? Optional.of(new ContentId(Checksum.fromHex(ChecksumAlgorithm.SHA256, id.group(1))))
        : Optional.empty();
  }

  /** Returns the prefix and the first 12 digits, for logs. It does not parse back. */
  public String toShortString() {
    return PREFIX + sha256.toHex().substring(0, SHORT_DIGITS);
  }

  @Override
  public String toString() {
    return PREFIX + sha256.toHex();
  }
}

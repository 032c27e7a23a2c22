package io.s3integrity.download;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.internal.Text;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * An item such as {@code crc32c=mnG7TA==}, of a header that lists digests.
 *
 * @param algorithm empty if it is not known
 */
record NamedDigest(Optional<ChecksumAlgorithm> algorithm, String base64) {
  /** RFC 9530's digest of the body as it is sent, which can be a range. */
  static final String OF_BODY = "content-digest";

  /** Cloud Storage's, RFC 9530's and RFC 3230's digests of the whole object. */
  static final Set<String> OF_OBJECT = Set.of("x-goog-hash", "repr-digest", "digest");

  private static final Map<String, ChecksumAlgorithm> ALGORITHMS =
      Map.of(
          "crc32c", ChecksumAlgorithm.CRC32C,
          "md5", ChecksumAlgorithm.MD5,
          "sha", ChecksumAlgorithm.SHA1,
          "sha-256", ChecksumAlgorithm.SHA256,
          "sha-512", ChecksumAlgorithm.SHA512);

  static NamedDigest parse(String item) {
    int equals = item.indexOf('=');
    String name = Text.stripBlanks(equals < 0 ? item : item.substring(0, equals));
    String value = Text.stripBlanks(item.substring(equals + 1));
    // RFC 9530 puts bytes between colons.
    boolean enclosed = value.length() >= 2 && value.startsWith(":") && value.endsWith(":");
    return new NamedDigest(
        Optional.ofNullable(ALGORITHMS.get(name.toLowerCase(Locale.ROOT))),
        enclosed ? value.substring(1, value.length() - 1) : value);
  }
}

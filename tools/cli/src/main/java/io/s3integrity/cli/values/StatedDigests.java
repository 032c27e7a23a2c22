package io.s3integrity.cli.values;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/**
 * What a listing, a server or a user says of an object's content.
 *
 * @param hash its ETag or MD5, without quotes
 * @param checksums its checksum as that of the whole, as a composite, or as both if its type is not
 *     known
 */
public record StatedDigests(Optional<String> hash, ETagKind kind, List<Checksum> checksums) {
  /** What is known of whether the ETag is made of MD5s. Its form does not show that. */
  public enum ETagKind {
    UNKNOWN,
    MD5,
    ENCRYPTED,
    OPAQUE
  }

  /** MinIO gives this where it has computed no ETag. */
  private static final String PLACEHOLDER = "0".repeat(32);

  public static StatedDigests ofETag(Optional<String> text, ETagKind kind) {
    return new StatedDigests(
        text.map(each -> each.replace("&quot;", "").replace("\\\"", "").replace("\"", "").strip())
            .filter(each -> !each.isEmpty()),
        kind,
        List.of());
  }

  /** Reads base64 or hex, with {@code -N} for a composite. */
  public static Optional<Checksum> parseChecksum(ChecksumAlgorithm algorithm, String text) {
    return Checksum.tryParse(algorithm, text)
        .or(
            () ->
                Checksum.tryParse(
                    algorithm,
                    Pattern.compile("^\\p{XDigit}{" + 2 * algorithm.length() + "}(?=-|$)")
                        .matcher(text)
                        .replaceFirst(hex -> Checksum.fromHex(algorithm, hex.group()).toBase64())));
  }

  /** GetObjectAttributes leaves the {@code -N} off a composite, which the ETag then supplies. */
  public StatedDigests withChecksum(Checksum value, Optional<String> typeName) {
    return withChecksum(value, typeName, OptionalInt.empty());
  }

  /** Takes the number of parts from elsewhere if the ETag has none. */
  public StatedDigests withChecksum(
      Checksum value, Optional<String> typeName, OptionalInt partCount) {
    Optional<String> type = typeName.map(Words::normal);
    boolean isComposite = type.equals(Optional.of("composite"));
    OptionalInt parts = partsOfETag().isPresent() ? partsOfETag() : partCount;
    if (value.type() == ChecksumType.COMPOSITE
        || type.equals(Optional.of("fullobject"))
        || !value.algorithm().multipartTypes().contains(ChecksumType.COMPOSITE)) {
      return with(List.of(value));
    }
    if (parts.isEmpty()) {
      return isComposite ? this : with(List.of(value));
    }
    Checksum composite = value.asComposite(parts.getAsInt());
    return with(isComposite ? List.of(composite) : List.of(value, composite));
  }

  /** Returns the ETag, unless it is known to be no MD5. */
  public Optional<ETag> etag() {
    return kind == ETagKind.ENCRYPTED || kind == ETagKind.OPAQUE ? Optional.empty() : anyETag();
  }

  /** Tells whether there is a value that content can be compared with. */
  public boolean canProve() {
    return !checksums.isEmpty() || etag().isPresent();
  }

  public int partCount() {
    return checksums.stream()
        .flatMapToInt(checksum -> checksum.partCount().stream())
        .findFirst()
        .orElse(partsOfETag().orElse(1));
  }

  /** Explains why there is no ETag to compare. */
  public String whyNoMd5() {
    if (kind == ETagKind.ENCRYPTED) {
      return "the object is encrypted, so its ETag is no MD5";
    }
    return hash.map(text -> "its ETag " + Words.quote(text) + " is no MD5")
        .orElse("the listing has no hash of it");
  }

  private OptionalInt partsOfETag() {
    return anyETag().map(ETag::partCount).orElse(OptionalInt.empty());
  }

  private Optional<ETag> anyETag() {
    return hash.filter(text -> !text.startsWith(PLACEHOLDER))
        .flatMap(ETag::tryParse)
        .filter(etag -> etag.kind() != ETag.Kind.ENCRYPTED);
  }

  private StatedDigests with(List<Checksum> readings) {
    return new StatedDigests(hash, kind, readings);
  }
}

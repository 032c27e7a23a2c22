package io.s3integrity.cli.values;

import static java.util.stream.Collectors.joining;

import io.s3integrity.Checksum;
import io.s3integrity.ETag;
import io.s3integrity.file.ExpectedContent;
import io.s3integrity.file.FileComparison;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;

/** An ETag or checksum to hold a file against, and the words for how the file compares. */
public record StatedValue(
    String name,
    Object expected,
    ExpectedContent content,
    OptionalInt partCount,
    Function<Checksum, Object> spelling) {
  public static final String ETAG_NOTE =
      "The ETag of an object encrypted with SSE-KMS or SSE-C is not an MD5, and matches no file.";
  public static final String NO_SIZE_FITS =
      "no part size fits. That does not prove damage; if you know the size, give --part-size.";

  public static StatedValue of(ETag etag) {
    return new StatedValue("ETag", etag, ExpectedContent.of(etag), etag.partCount(), ETag::fromMd5);
  }

  public static StatedValue of(Checksum checksum) {
    return new StatedValue(
        checksum.algorithm().name(),
        checksum,
        ExpectedContent.of(checksum),
        checksum.partCount(),
        each -> each);
  }

  /**
   * Returns the values to try in turn, of which any proves the file. A checksum comes before an
   * ETag, which may be no MD5 or need a part size. But some stores keep a checksum that they never
   * verified, so an ETag that is known to be a plain MD5 comes first.
   */
  public static List<StatedValue> toTry(StatedDigests digests) {
    Optional<ETag> etag = digests.etag();
    boolean isPlainMd5 =
        digests.kind() == StatedDigests.ETagKind.MD5 && etag.flatMap(ETag::md5).isPresent();
    return isPlainMd5 || digests.checksums().isEmpty()
        ? etag.map(value -> List.of(of(value))).orElse(List.of())
        : digests.checksums().stream().map(StatedValue::of).toList();
  }

  public boolean needsPartSize() {
    return partCount.orElse(1) > 1;
  }

  public String explain(FileComparison comparison) {
    return switch (comparison.verdict()) {
      case MATCH -> name + " " + computed(comparison);
      case MISMATCH ->
          comparison.computed().isPresent()
              ? differsFrom(computed(comparison))
              : comparison.size()
                  + " bytes are too few for "
                  + partCount.orElseThrow()
                  + " parts, since S3's hold at least 5 MiB";
      case CANNOT_TELL -> NO_SIZE_FITS;
    };
  }

  public String differsFrom(Object computed) {
    return "expected " + name + " " + expected + ", computed " + computed;
  }

  private String computed(FileComparison comparison) {
    Checksum value = comparison.computed().orElseThrow();
    List<Long> sizes = comparison.partSizes();
    if (!sizes.isEmpty()) {
      return spelling.apply(value)
          + " with part size "
          + sizes.stream().map(Sizes::exact).collect(joining(", then "));
    }
    return spelling.apply(value)
        + (value.partCount().isPresent()
            ? " as one part of " + Sizes.exact(comparison.size())
            : "");
  }
}

package io.s3integrity.cli;

import static java.util.stream.Collectors.joining;

import io.s3integrity.Checksum;
import io.s3integrity.ETag;
import io.s3integrity.file.FileComparison;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;

/** Says in words how a file compares with one ETag or checksum. */
record Wording(
    String name, Object expected, OptionalInt partCount, Function<Checksum, Object> spelling) {
  static final String ETAG_NOTE =
      "The ETag of an object encrypted with SSE-KMS or SSE-C is not an MD5, and matches no file.";

  static Wording of(ETag etag) {
    return new Wording("ETag", etag, etag.partCount(), ETag::fromMd5);
  }

  static Wording of(Checksum checksum) {
    return new Wording(checksum.algorithm().name(), checksum, checksum.partCount(), each -> each);
  }

  String explain(FileComparison comparison) {
    return switch (comparison.verdict()) {
      case MATCH -> name + " " + computed(comparison);
      case MISMATCH ->
          comparison.computed().isPresent()
              ? "expected " + name + " " + expected + ", computed " + computed(comparison)
              : comparison.size()
                  + " bytes are too few for "
                  + partCount.orElseThrow()
                  + " parts, since S3's hold at least 5 MiB";
      case CANNOT_TELL ->
          "no part size fits. That does not prove damage; if you know the size, give --part-size.";
    };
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

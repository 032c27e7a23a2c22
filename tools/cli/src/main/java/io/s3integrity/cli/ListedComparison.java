package io.s3integrity.cli;

import io.s3integrity.ETag;
import io.s3integrity.cli.ProvenPartSizes.Proven;
import io.s3integrity.cli.listing.Digests;
import io.s3integrity.cli.listing.Listed;
import io.s3integrity.file.ExpectedContent;
import io.s3integrity.file.FileComparison;
import io.s3integrity.file.FileHasher;
import io.s3integrity.file.FileJob;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Compares files with what the listing says of their objects. */
record ListedComparison(Path root, OptionalLong givenPartSize) {
  /** Each costs a pass over the file. */
  private static final int MAX_PROVEN_SIZES = 8;

  FileJob<FileComparison> job(ObjectWithFile pair) {
    List<StatedValue> values = valuesOf(pair);
    return FileJob.comparing(
        fileOf(pair),
        values.isEmpty()
            ? ExpectedContent.ofSize(pair.object().size().orElse(pair.fileSize()))
            : expected(pair.object(), values.get(0)));
  }

  /** Takes the result of the job. */
  ComparisonState judge(ObjectWithFile pair, FileComparison comparison) {
    if (Verdict.of(comparison) == Verdict.MATCH) {
      return new ComparisonState.Settled(match(pair.object(), comparison));
    }
    List<StatedValue> values = valuesOf(pair);
    boolean isOpen =
        Verdict.of(comparison) == Verdict.CANNOT_TELL
            ? !values.isEmpty()
            : values.size() > 1 && comparison.computed().isPresent();
    return isOpen
        ? new ComparisonState.Open(pair, /* valuesTried= */ 1)
        : new ComparisonState.Settled(
            noMatch(pair.object(), values.stream().findFirst(), comparison));
  }

  /** Settles a pair, now that all others have been compared. */
  Finding settle(ComparisonState.Open open, ProvenPartSizes proven, FileHasher hasher)
      throws IOException {
    Listed object = open.pair().object();
    List<StatedValue> values = valuesOf(open.pair());
    StatedValue last = values.get(values.size() - 1);
    for (StatedValue value : values.subList(open.valuesTried(), values.size())) {
      FileComparison comparison = hasher.compare(fileOf(open.pair()), expected(object, value));
      Verdict verdict = Verdict.of(comparison);
      if (verdict == Verdict.MATCH) {
        return match(object, comparison);
      }
      if (verdict == Verdict.MISMATCH && value.equals(last)) {
        return noMatch(object, Optional.of(value), comparison);
      }
    }
    return withProvenSizes(open, last, proven, hasher);
  }

  private Finding withProvenSizes(
      ComparisonState.Open open, StatedValue value, ProvenPartSizes proven, FileHasher hasher)
      throws IOException {
    Listed object = open.pair().object();
    List<String> signsOfDamage = new ArrayList<>();
    for (Proven size : fitting(proven, value, open.pair().fileSize())) {
      FileComparison comparison =
          hasher.compare(fileOf(open.pair()), value.content().withPartSize(size.partSize()));
      if (Verdict.of(comparison) == Verdict.MATCH) {
        return match(object, comparison);
      }
      signsOfDamage.add(value.explain(comparison) + ", which is that of " + size.witness());
    }
    // A server's verdicts are to be definite, and another object's part size is only a likely one.
    if (object.keyOnServer().isPresent()) {
      return Finding.of(
          object.name(),
          Verdict.CANNOT_TELL,
          "the server does not tell its part sizes, and none that was tried fits");
    }
    return signsOfDamage.isEmpty()
        ? Finding.of(object.name(), Verdict.CANNOT_TELL, whyNoSizeFits())
        : mismatch(object, value, signsOfDamage.get(0));
  }

  private Path fileOf(ObjectWithFile pair) {
    return root.resolve(pair.file());
  }

  private static List<Proven> fitting(ProvenPartSizes proven, StatedValue value, long size) {
    return proven
        .commonestFirst()
        .filter(each -> each.gives(value.partCount().orElse(1), size))
        .limit(MAX_PROVEN_SIZES)
        .toList();
  }

  private static List<StatedValue> valuesOf(ObjectWithFile pair) {
    return StatedValue.toTry(pair.object().digests());
  }

  private ExpectedContent expected(Listed object, StatedValue value) {
    ExpectedContent content = value.content();
    content = object.size().isPresent() ? content.withSize(object.size().getAsLong()) : content;
    return givenPartSize.isPresent() && value.needsPartSize()
        ? content.withPartSize(givenPartSize.getAsLong())
        : content;
  }

  private static Finding match(Listed object, FileComparison comparison) {
    List<Long> sizes = comparison.partSizes();
    return Finding.match(
        object.name(), sizes.isEmpty() ? OptionalLong.empty() : OptionalLong.of(sizes.get(0)));
  }

  private static Finding noMatch(
      Listed object, Optional<StatedValue> value, FileComparison comparison) {
    Verdict verdict = Verdict.of(comparison);
    long size = object.size().orElse(comparison.size());
    if (size != comparison.size()) {
      String reason = "the object has " + size + " bytes, and the file " + comparison.size();
      return Finding.of(object.name(), verdict, reason);
    }
    if (value.isEmpty()) {
      return Finding.of(object.name(), Verdict.CANNOT_TELL, object.digests().whyNoMd5());
    }
    return comparison.computed().isPresent()
        ? mismatch(object, value.get(), value.get().explain(comparison))
        : Finding.of(object.name(), verdict, value.get().explain(comparison));
  }

  private static Finding mismatch(Listed object, StatedValue value, String reason) {
    boolean mayBeEncrypted =
        value.expected() instanceof ETag && object.digests().kind() == Digests.ETagKind.UNKNOWN;
    return Finding.of(object.name(), Verdict.MISMATCH, reason)
        .with(mayBeEncrypted ? Finding.Caveat.MAY_BE_ENCRYPTED : Finding.Caveat.NONE);
  }

  private String whyNoSizeFits() {
    return givenPartSize.isPresent()
        ? "no part size fits, and --part-size gives another number of parts than its ETag has"
        : StatedValue.NO_SIZE_FITS;
  }
}

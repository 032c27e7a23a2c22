package io.s3integrity.cli.check;

import io.s3integrity.ETag;
import io.s3integrity.cli.check.ProvenPartSizes.Proven;
import io.s3integrity.cli.check.listing.ListedObject;
import io.s3integrity.cli.values.FileVerdict;
import io.s3integrity.cli.values.StatedDigests;
import io.s3integrity.cli.values.StatedValue;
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
    if (FileVerdict.of(comparison) == FileVerdict.MATCH) {
      return new ComparisonState.Settled(match(pair.object(), comparison));
    }
    List<StatedValue> values = valuesOf(pair);
    boolean isOpen =
        FileVerdict.of(comparison) == FileVerdict.CANNOT_TELL
            ? !values.isEmpty()
            : values.size() > 1 && comparison.computed().isPresent();
    return isOpen
        ? new ComparisonState.Open(pair, /* valuesTried= */ 1)
        : new ComparisonState.Settled(
            noMatch(pair.object(), values.stream().findFirst(), comparison));
  }

  /** Settles a pair, now that all others have been compared. */
  KeyFinding settle(ComparisonState.Open open, ProvenPartSizes proven, FileHasher hasher)
      throws IOException {
    ListedObject object = open.pair().object();
    List<StatedValue> values = valuesOf(open.pair());
    StatedValue last = values.get(values.size() - 1);
    for (StatedValue value : values.subList(open.valuesTried(), values.size())) {
      FileComparison comparison = hasher.compare(fileOf(open.pair()), expected(object, value));
      FileVerdict verdict = FileVerdict.of(comparison);
      if (verdict == FileVerdict.MATCH) {
        return match(object, comparison);
      }
      if (verdict == FileVerdict.MISMATCH && value.equals(last)) {
        return noMatch(object, Optional.of(value), comparison);
      }
    }
    return withProvenSizes(open, last, proven, hasher);
  }

  private KeyFinding withProvenSizes(
      ComparisonState.Open open, StatedValue value, ProvenPartSizes proven, FileHasher hasher)
      throws IOException {
    ListedObject object = open.pair().object();
    List<String> signsOfDamage = new ArrayList<>();
    for (Proven size : fitting(proven, value, open.pair().fileSize())) {
      FileComparison comparison =
          hasher.compare(fileOf(open.pair()), value.content().withPartSize(size.partSize()));
      if (FileVerdict.of(comparison) == FileVerdict.MATCH) {
        return match(object, comparison);
      }
      signsOfDamage.add(value.explain(comparison) + ", which is that of " + size.witness());
    }
    // A server's verdicts are to be definite, and another object's part size is only a likely one.
    if (object.keyOnServer().isPresent()) {
      return KeyFinding.of(
          object.name(),
          FileVerdict.CANNOT_TELL,
          "the server does not tell its part sizes, and none that was tried fits");
    }
    return signsOfDamage.isEmpty()
        ? KeyFinding.of(object.name(), FileVerdict.CANNOT_TELL, whyNoSizeFits())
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

  private ExpectedContent expected(ListedObject object, StatedValue value) {
    ExpectedContent content = value.content();
    content = object.size().isPresent() ? content.withSize(object.size().getAsLong()) : content;
    return givenPartSize.isPresent() && value.needsPartSize()
        ? content.withPartSize(givenPartSize.getAsLong())
        : content;
  }

  private static KeyFinding match(ListedObject object, FileComparison comparison) {
    List<Long> sizes = comparison.partSizes();
    return KeyFinding.match(
        object.name(), sizes.isEmpty() ? OptionalLong.empty() : OptionalLong.of(sizes.get(0)));
  }

  private static KeyFinding noMatch(
      ListedObject object, Optional<StatedValue> value, FileComparison comparison) {
    FileVerdict verdict = FileVerdict.of(comparison);
    long size = object.size().orElse(comparison.size());
    if (size != comparison.size()) {
      String reason = "the object has " + size + " bytes, and the file " + comparison.size();
      return KeyFinding.of(object.name(), verdict, reason);
    }
    if (value.isEmpty()) {
      return KeyFinding.of(object.name(), FileVerdict.CANNOT_TELL, object.digests().whyNoMd5());
    }
    return comparison.computed().isPresent()
        ? mismatch(object, value.get(), value.get().explain(comparison))
        : KeyFinding.of(object.name(), verdict, value.get().explain(comparison));
  }

  private static KeyFinding mismatch(ListedObject object, StatedValue value, String reason) {
    boolean mayBeEncrypted =
        value.expected() instanceof ETag
            && object.digests().kind() == StatedDigests.ETagKind.UNKNOWN;
    return KeyFinding.of(object.name(), FileVerdict.MISMATCH, reason)
        .with(mayBeEncrypted ? KeyFinding.Caveat.MAY_BE_ENCRYPTED : KeyFinding.Caveat.NONE);
  }

  private String whyNoSizeFits() {
    return givenPartSize.isPresent()
        ? "no part size fits, and --part-size gives another number of parts than its ETag has"
        : StatedValue.NO_SIZE_FITS;
  }
}

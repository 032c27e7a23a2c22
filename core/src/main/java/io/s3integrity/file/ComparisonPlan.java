package io.s3integrity.file;

import static io.s3integrity.file.FileComparison.Verdict.CANNOT_TELL;
import static io.s3integrity.file.FileComparison.Verdict.MATCH;
import static io.s3integrity.file.FileComparison.Verdict.MISMATCH;

import io.s3integrity.Checksum;
import io.s3integrity.file.FileComparison.Verdict;
import io.s3integrity.internal.S3Limits;
import io.s3integrity.internal.files.FileTask;
import io.s3integrity.internal.files.PartLayout;
import io.s3integrity.internal.files.PartLayoutSearch;
import io.s3integrity.internal.files.PartSizeException;
import io.s3integrity.internal.files.ReadPlan;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/**
 * The comparison of one file with a value from S3. The likeliest layout is hashed along with the
 * other files, and only if that fails does a search follow.
 */
final class ComparisonPlan implements ReadPlan<FileComparison> {
  private final Optional<Path> file;
  private final ExpectedContent expected;
  private final PartLayoutSearch search;
  private List<PartLayout> layouts = List.of();
  private long size;

  ComparisonPlan(Optional<Path> file, ExpectedContent expected, PartLayoutSearch search) {
    this.file = file;
    this.expected = expected;
    this.search = search;
  }

  @Override
  public Expectations expectations() {
    Expectations.Builder builder = Expectations.builder().withoutMd5();
    expected.value.ifPresent(value -> builder.compute(value.algorithm()));
    return builder.build();
  }

  @Override
  public Optional<PartLayout> begin(long size) {
    this.size = size;
    if (hasExpectedSize() && expected.value.isPresent()) {
      layouts = partCount() == 1 ? List.of(PartLayout.NONE) : candidates();
    }
    return layouts.stream().findFirst();
  }

  @Override
  public FileComparison end(List<VerifiedPayload> parts) throws IOException {
    if (parts.isEmpty()) {
      return withoutValue();
    }
    FileComparison first = judge(layouts.get(0), parts);
    if (first.verdict() == MATCH || !hasExpectedSize()) {
      return first;
    }
    if (partCount() == 1) {
      return mayBeComposite() ? readAgainInParts() : first;
    }
    Optional<PartLayout> found =
        search.among(layouts.subList(1, layouts.size()), file.orElseThrow(), value());
    if (found.isPresent()) {
      return outcome(found.get(), value());
    }
    return givenLayout().equals(Optional.of(layouts.get(0))) ? first : withoutValue();
  }

  @Override
  public FileComparison ofStream(InputStream content, LongConsumer progress) throws IOException {
    if (mayBeComposite()) {
      return wholeOrInParts(content, progress);
    }
    PartLayout layout = partCount() == 1 ? PartLayout.NONE : requireGivenLayout();
    return judge(layout, layout.hash(content, expectations(), progress));
  }

  private List<PartLayout> candidates() {
    if (expected.partSize.isPresent() && expected.size.isEmpty()) {
      return List.of(requireGivenLayout());
    }
    return Stream.concat(
            givenLayout().filter(layout -> layout.fits(size, partCount())).stream(),
            search.guesses(size, partCount()).stream())
        .distinct()
        .toList();
  }

  private FileComparison judge(PartLayout layout, List<VerifiedPayload> parts) {
    size = PartLayout.sizeOf(parts);
    if (!hasExpectedSize() || expected.value.isEmpty()) {
      return withoutValue();
    }
    return outcome(
        layout,
        value().partCount().isEmpty()
            ? parts.get(0).checksum(value().algorithm()).orElseThrow()
            : layout.composite(parts, value().algorithm(), partCount()));
  }

  private FileComparison outcome(PartLayout layout, Checksum computed) {
    boolean matches =
        computed.equals(value())
            || (expected.mayLackCount && computed.toBase64().equals(value().toBase64()));
    if (matches && partCount() > 1) {
      search.remember(layout);
    }
    return new FileComparison(
        matches ? MATCH : MISMATCH,
        size,
        Optional.of(computed),
        layout.equals(PartLayout.NONE)
            ? List.of()
            : layout.partSizes(computed.partCount().orElseThrow()));
  }

  private FileComparison withoutValue() {
    // If the object is known to be this small, it is from a store with smaller parts than S3's.
    boolean tooSmall = expected.size.isEmpty() && size < (partCount() - 1) * S3Limits.MIN_PART_SIZE;
    Verdict verdict = tooSmall || !hasExpectedSize() ? MISMATCH : CANNOT_TELL;
    return new FileComparison(verdict, size, Optional.empty(), List.of());
  }

  private boolean mayBeComposite() {
    return expected.mayLackCount && expected.partSize.isPresent();
  }

  private FileComparison readAgainInParts() throws IOException {
    try (InputStream content = FileTask.openStream(file.orElseThrow())) {
      return wholeOrInParts(content, search.progressOver(size));
    }
  }

  /** One pass gives both values, so a stream will do. */
  private FileComparison wholeOrInParts(InputStream content, LongConsumer progress)
      throws IOException {
    PartLayout layout = requireGivenLayout();
    var whole = VerifyingInputStream.of(content, expectations());
    List<VerifiedPayload> parts = layout.hash(whole, expectations(), progress);
    FileComparison asOnePiece = judge(PartLayout.NONE, List.of(whole.result()));
    FileComparison inParts =
        outcome(layout, layout.composite(parts, value().algorithm(), parts.size()));
    return inParts.verdict() == MATCH && hasExpectedSize() ? inParts : asOnePiece;
  }

  private boolean hasExpectedSize() {
    return expected.size.isEmpty() || expected.size.equals(OptionalLong.of(size));
  }

  private Checksum value() {
    return expected.value.orElseThrow();
  }

  private int partCount() {
    return expected.value.map(value -> value.partCount().orElse(1)).orElse(1);
  }

  private Optional<PartLayout> givenLayout() {
    return expected.partSize.stream().mapToObj(PartLayout::into).findFirst();
  }

  private PartLayout requireGivenLayout() {
    return givenLayout()
        .orElseThrow(
            () -> new PartSizeException("A stream can be read only once, so it needs a part size"));
  }
}

package io.s3integrity.file;

import static io.s3integrity.file.FileComparison.Verdict.CANNOT_TELL;
import static io.s3integrity.file.FileComparison.Verdict.MATCH;
import static io.s3integrity.file.FileComparison.Verdict.MISMATCH;

import io.s3integrity.Checksum;
import io.s3integrity.file.FileComparison.Verdict;
import io.s3integrity.internal.S3Limits;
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
 * The comparison of one file with a value from S3. The likeliest cut is hashed along with the other
 * files, and only if that fails does a search follow.
 */
final class Comparing implements Reading<FileComparison> {
  private final Optional<Path> file;
  private final ExpectedContent expected;
  private final CutSearch search;
  private List<Cut> cuts = List.of();
  private long size;

  Comparing(Optional<Path> file, ExpectedContent expected, CutSearch search) {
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
  public Optional<Cut> begin(long size) {
    this.size = size;
    if (hasExpectedSize() && expected.value.isPresent()) {
      cuts = partCount() == 1 ? List.of(Cut.NONE) : candidates();
    }
    return cuts.stream().findFirst();
  }

  @Override
  public FileComparison end(List<VerifiedPayload> parts) throws IOException {
    if (parts.isEmpty()) {
      return withoutValue();
    }
    FileComparison first = judge(cuts.get(0), parts);
    if (first.verdict() == MATCH || !hasExpectedSize()) {
      return first;
    }
    if (partCount() == 1) {
      return mayBeComposite() ? readAgainInParts() : first;
    }
    Optional<Cut> found = search.among(cuts.subList(1, cuts.size()), file.orElseThrow(), value());
    if (found.isPresent()) {
      return outcome(found.get(), value());
    }
    return givenCut().equals(Optional.of(cuts.get(0))) ? first : withoutValue();
  }

  @Override
  public FileComparison ofStream(InputStream content, LongConsumer progress) throws IOException {
    if (mayBeComposite()) {
      return wholeOrInParts(content, progress);
    }
    Cut cut = partCount() == 1 ? Cut.NONE : requireGivenCut();
    return judge(cut, cut.hash(content, expectations(), progress));
  }

  private List<Cut> candidates() {
    if (expected.partSize.isPresent() && expected.size.isEmpty()) {
      return List.of(requireGivenCut());
    }
    return Stream.concat(
            givenCut().filter(cut -> cut.fits(size, partCount())).stream(),
            search.guesses(size, partCount()).stream())
        .distinct()
        .toList();
  }

  private FileComparison judge(Cut cut, List<VerifiedPayload> parts) {
    size = Cut.sizeOf(parts);
    if (!hasExpectedSize() || expected.value.isEmpty()) {
      return withoutValue();
    }
    return outcome(
        cut,
        value().partCount().isEmpty()
            ? parts.get(0).checksum(value().algorithm()).orElseThrow()
            : cut.composite(parts, value().algorithm(), partCount()));
  }

  private FileComparison outcome(Cut cut, Checksum computed) {
    boolean matches =
        computed.equals(value())
            || (expected.mayLackCount && computed.toBase64().equals(value().toBase64()));
    if (matches && partCount() > 1) {
      search.remember(cut);
    }
    return new FileComparison(
        matches ? MATCH : MISMATCH,
        size,
        Optional.of(computed),
        cut.equals(Cut.NONE) ? List.of() : cut.partSizes(computed.partCount().orElseThrow()));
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
    Cut cut = requireGivenCut();
    var whole = VerifyingInputStream.of(content, expectations());
    List<VerifiedPayload> parts = cut.hash(whole, expectations(), progress);
    FileComparison asOnePiece = judge(Cut.NONE, List.of(whole.result()));
    FileComparison inParts = outcome(cut, cut.composite(parts, value().algorithm(), parts.size()));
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

  private Optional<Cut> givenCut() {
    return expected.partSize.stream().mapToObj(Cut::into).findFirst();
  }

  private Cut requireGivenCut() {
    return givenCut()
        .orElseThrow(
            () -> new PartSizeException("A stream can be read only once, so it needs a part size"));
  }
}

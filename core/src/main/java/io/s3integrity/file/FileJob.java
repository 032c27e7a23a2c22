package io.s3integrity.file;

import static java.util.Objects.requireNonNull;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.internal.files.FileTask;
import io.s3integrity.internal.files.PartLayout;
import io.s3integrity.internal.files.PartLayoutSearch;
import io.s3integrity.internal.files.ReadPlan;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;

/**
 * A file for {@link FileHasher#hashAll}, and what to compute over it. Immutable.
 *
 * @param <T> the type of the result
 */
public final class FileJob<T> {
  final Path file;
  private final Function<PartLayoutSearch, ReadPlan<T>> plan;

  private FileJob(Path file, Function<PartLayoutSearch, ReadPlan<T>> plan) {
    this.file = requireNonNull(file);
    this.plan = plan;
  }

  private FileJob(Path file, ReadPlan<T> plan) {
    this(file, search -> plan);
  }

  /** Asks for the MD5 and these checksums of the file as one piece. */
  public static FileJob<VerifiedPayload> whole(Path file, ChecksumAlgorithm... algorithms) {
    return new FileJob<>(
        file,
        new ReadPlan.Fixed<>(
            PartLayout.NONE, computing(algorithms).build(), parts -> parts.get(0)));
  }

  /** Asks for the MD5 and these checksums of each part. An empty file is one empty part. */
  public static FileJob<MultipartDigests> inParts(
      Path file, long partSize, ChecksumAlgorithm... algorithms) {
    return new FileJob<>(
        file,
        new ReadPlan.Fixed<>(
            PartLayout.into(partSize), computing(algorithms).build(), MultipartDigests::new));
  }

  /**
   * Asks whether the file is this object, as {@link FileHasher#compare(Path, ExpectedContent)}
   * does. The part size that fitted the last file is tried first. A search for another one runs
   * when the file's turn comes, on threads of its own, and has {@linkplain
   * FileHasher#withSearchProgress its own progress}.
   */
  public static FileJob<FileComparison> comparing(Path file, ExpectedContent expected) {
    requireNonNull(expected);
    return new FileJob<>(file, search -> new ComparisonPlan(Optional.of(file), expected, search));
  }

  FileTask<T> newTask(PartLayoutSearch search) {
    return new FileTask<>(file, plan.apply(search));
  }

  static Expectations.Builder computing(ChecksumAlgorithm... algorithms) {
    Expectations.Builder builder = Expectations.builder();
    Arrays.stream(algorithms).forEach(builder::compute);
    return builder;
  }
}

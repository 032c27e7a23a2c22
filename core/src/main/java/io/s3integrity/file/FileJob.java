package io.s3integrity.file;

import static java.util.Objects.requireNonNull;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import java.nio.channels.FileChannel;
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
  /** A file that the job's maker has opened and will close, as it was then. */
  record OpenFile(FileChannel channel, long size) {}

  final Path file;
  final Optional<OpenFile> borrowed;
  final Function<CutSearch, Reading<T>> reading;

  FileJob(Path file, Optional<OpenFile> borrowed, Function<CutSearch, Reading<T>> reading) {
    this.file = requireNonNull(file);
    this.borrowed = borrowed;
    this.reading = reading;
  }

  private FileJob(Path file, Reading<T> reading) {
    this(file, Optional.empty(), search -> reading);
  }

  /** Asks for the MD5 and these checksums of the file as one piece. */
  public static FileJob<VerifiedPayload> whole(Path file, ChecksumAlgorithm... algorithms) {
    return new FileJob<>(
        file, new Reading.Fixed<>(Cut.NONE, computing(algorithms).build(), parts -> parts.get(0)));
  }

  /** Asks for the MD5 and these checksums of each part. An empty file is one empty part. */
  public static FileJob<MultipartDigests> inParts(
      Path file, long partSize, ChecksumAlgorithm... algorithms) {
    return new FileJob<>(
        file,
        new Reading.Fixed<>(
            Cut.into(partSize), computing(algorithms).build(), MultipartDigests::new));
  }

  /**
   * Asks whether the file is this object, as {@link FileHasher#compare(Path, ExpectedContent)}
   * does. The part size that fitted the last file is tried first. A search for another one runs
   * when the file's turn comes, on threads of its own, and has {@linkplain
   * FileHasher#withSearchProgress its own progress}.
   */
  public static FileJob<FileComparison> comparing(Path file, ExpectedContent expected) {
    requireNonNull(expected);
    return new FileJob<>(
        file, Optional.empty(), search -> new Comparing(Optional.of(file), expected, search));
  }

  static Expectations.Builder computing(ChecksumAlgorithm... algorithms) {
    Expectations.Builder builder = Expectations.builder();
    Arrays.stream(algorithms).forEach(builder::compute);
    return builder;
  }
}

package io.s3integrity.file;

import static java.util.Objects.requireNonNull;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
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
  final Cut cut;
  final Expectations expectations;
  final Function<List<VerifiedPayload>, T> fromParts;

  FileJob(
      Path file,
      Optional<OpenFile> borrowed,
      Cut cut,
      Expectations expectations,
      Function<List<VerifiedPayload>, T> fromParts) {
    this.file = requireNonNull(file);
    this.borrowed = borrowed;
    this.cut = cut;
    this.expectations = expectations;
    this.fromParts = fromParts;
  }

  /** Asks for the MD5 and these checksums of the file as one piece. */
  public static FileJob<VerifiedPayload> whole(Path file, ChecksumAlgorithm... algorithms) {
    return new FileJob<>(
        file, Optional.empty(), Cut.NONE, computing(algorithms).build(), parts -> parts.get(0));
  }

  /** Asks for the MD5 and these checksums of each part. An empty file is one empty part. */
  public static FileJob<MultipartDigests> inParts(
      Path file, long partSize, ChecksumAlgorithm... algorithms) {
    return new FileJob<>(
        file,
        Optional.empty(),
        Cut.into(partSize),
        computing(algorithms).build(),
        MultipartDigests::new);
  }

  static Expectations.Builder computing(ChecksumAlgorithm... algorithms) {
    Expectations.Builder builder = Expectations.builder();
    Arrays.stream(algorithms).forEach(builder::compute);
    return builder;
  }
}

package io.s3integrity.cli.process;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.file.ExpectedContent;
import io.s3integrity.file.FileComparison;
import io.s3integrity.file.FileHasher;
import io.s3integrity.file.MultipartDigests;
import io.s3integrity.stream.ObservedInputStream;
import io.s3integrity.stream.Progress;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.Hashing;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.ForkJoinPool;
import org.apache.commons.io.input.CloseShieldInputStream;

/** A FILE argument, where {@code -} is standard input. */
public record FileArgument(String name, StandardStreams streams) {
  /** Returns the file's size, or 0 for a stream or a file that cannot be read. */
  public long sizeHint() {
    return new File(name).length();
  }

  public static long totalSizeHint(List<FileArgument> inputs) {
    return inputs.stream().mapToLong(FileArgument::sizeHint).sum();
  }

  /** Tells whether the name can be that of a file. */
  public boolean isPath() {
    try {
      return !Path.of(name).toString().isEmpty() && !name.equals("-");
    } catch (InvalidPathException e) {
      return false;
    }
  }

  /** Tells whether the content can be read more than once. */
  public boolean isRegularFile() {
    return isPath() && Files.isRegularFile(Path.of(name));
  }

  public InputStream open() throws IOException {
    if (name.equals("-")) {
      return CloseShieldInputStream.wrap(streams.in());
    }
    if (Files.isDirectory(Path.of(name))) {
      throw new FileSystemException(name, null, "Is a directory");
    }
    return Files.newInputStream(Path.of(name));
  }

  public FileComparison compare(ExpectedContent expected) throws IOException {
    try (var bar = new ProgressBar(streams)) {
      FileHasher hasher = FileHasher.create().withProgress(bar);
      return name.equals("-")
          ? hasher.compare(streams.in(), expected)
          : hasher.compare(Path.of(name), expected);
    }
  }

  /** Hashes the content as one piece. */
  public VerifiedPayload hash(Expectations wanted) throws IOException {
    long hint = isPath() ? sizeHint() : 0;
    OptionalLong size = hint > 0 ? OptionalLong.of(hint) : OptionalLong.empty();
    try (var bar = new ProgressBar(streams);
        var in =
            VerifyingInputStream.of(
                ObservedInputStream.of(
                    open(), (block, done) -> bar.accept(new Progress(done.bytes(), size))),
                wanted,
                Hashing.sideBySide(ForkJoinPool.commonPool()))) {
      in.transferTo(OutputStream.nullOutputStream());
      return in.result();
    }
  }

  /** Hashes the content as a multipart upload would cut it. */
  public MultipartDigests hashParts(long partSize, ChecksumAlgorithm... algorithms)
      throws IOException {
    try (var bar = new ProgressBar(streams)) {
      FileHasher hasher = FileHasher.create().withProgress(bar);
      return name.equals("-")
          ? hasher.hashParts(streams.in(), partSize, algorithms)
          : hasher.hashParts(Path.of(name), partSize, algorithms);
    }
  }
}

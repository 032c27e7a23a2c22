package io.s3integrity.cli.verify;

import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import io.s3integrity.cli.process.ExitStatus;
import io.s3integrity.cli.process.FailureText;
import io.s3integrity.cli.process.FileArgument;
import io.s3integrity.cli.process.StandardStreams;
import io.s3integrity.cli.process.VectorModule;
import io.s3integrity.cli.values.FileVerdict;
import io.s3integrity.cli.values.PastedValues;
import io.s3integrity.cli.values.Sizes;
import io.s3integrity.cli.values.StatedDigests;
import io.s3integrity.cli.values.StatedValue;
import io.s3integrity.file.ExpectedContent;
import io.s3integrity.file.FileComparison;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Compares a local file with a value from S3. */
@Command(
    name = "verify",
    description =
        "Compares a file with an S3 ETag or checksum, and finds the part size of a multipart one.",
    exitCodeListHeading = "Exit status:%n",
    exitCodeList = {
      "0:match",
      "1:mismatch",
      "2:usage or I/O error",
      "3:cannot tell: no part size that was tried fits, which does not prove damage"
    },
    customSynopsis = "s3integrity verify FILE [--etag E] [--checksum ALG:VALUE] [--part-size SIZE]",
    sortOptions = false)
public final class VerifyCommand implements Callable<Integer> {
  private static final String COUNT_NOTE =
      "If the value is a composite whose -N was left out, as in GetObjectAttributes, add the -N, --etag or --part-size.";
  private static final long GUESSED_BYTES = 1L << 30;
  private static final int MAX_PARTS = 10_000;

  @Parameters(paramLabel = "FILE", description = "A file, or - for standard input.")
  private @Nullable String file;

  @Option(
      names = "--etag",
      paramLabel = "E",
      converter = PastedValues.ToETag.class,
      description =
          "The ETag, quoted or not. Beside --checksum, it only tells the number of parts.")
  private @Nullable ETag etag;

  @Option(
      names = "--checksum",
      paramLabel = "ALG:VALUE",
      converter = PastedValues.ToChecksum.class,
      description = "A checksum in base64 or hex, such as CRC32:y/Q5Jg== or CRC32:5FRUiw==-3.")
  private @Nullable Checksum checksum;

  @Option(
      names = "--part-size",
      paramLabel = "SIZE",
      converter = Sizes.class,
      description = {"The upload's part size, in place of a search.", Sizes.HELP})
  private @Nullable Long partSize;

  private final StandardStreams streams;

  public VerifyCommand(StandardStreams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() {
    if (etag == null && checksum == null) {
      return streams.fail("give --etag or --checksum (see s3integrity verify --help)");
    }
    if (etag != null && etag.kind() == ETag.Kind.ENCRYPTED) {
      return streams.fail(
          "an S3 ETag has 32 hex digits; for a longer hash use --checksum, as in SHA256:VALUE");
    }
    var input = new FileArgument(requireNonNull(file), streams);
    try {
      int status = compare(input);
      if (status == ExitStatus.OK && etag != null && checksum != null) {
        streams
            .out()
            .println(
                "The ETag was not compared: beside a checksum, it only tells the number of parts.");
      }
      return status;
    } catch (IOException | InvalidPathException e) {
      return streams.fail(input.name() + ": " + FailureText.reason(e));
    } catch (IllegalArgumentException e) {
      return streams.fail(input.name() + ": " + FailureText.reason(e) + " (see --part-size)");
    }
  }

  private int compare(FileArgument input) throws IOException {
    StatedDigests digests =
        StatedDigests.ofETag(
            Optional.ofNullable(etag).map(ETag::toString), StatedDigests.ETagKind.UNKNOWN);
    List<StatedValue> values =
        StatedValue.toTry(
            checksum == null ? digests : digests.withChecksum(checksum, Optional.empty()));
    if (values.isEmpty()) {
      input.open().close();
      return print(input, "cannot tell: " + digests.whyNoMd5(), ExitStatus.CANNOT_TELL);
    }
    StatedValue value = values.get(0);
    FileComparison comparison = compare(input, value);
    if (FileVerdict.of(comparison) == FileVerdict.MATCH) {
      return report(input, value, comparison);
    }
    if (values.size() > 1 && input.isRegularFile()) {
      return report(input, values.get(1), compare(input, values.get(1)));
    }
    if (values.size() > 1 && partSize == null) {
      return print(
          input, "cannot tell: a composite of a stream needs --part-size", ExitStatus.CANNOT_TELL);
    }
    if (etag == null && partSize == null && mayLackItsCount(requireNonNull(checksum))) {
      int status = report(input, value, asComposite(input, checksum).orElse(comparison));
      return withNote(status, COUNT_NOTE);
    }
    int status = report(input, value, comparison);
    return checksum == null ? withNote(status, StatedValue.ETAG_NOTE) : status;
  }

  private static boolean mayLackItsCount(Checksum value) {
    return value.partCount().isEmpty()
        && value.algorithm().multipartTypes().contains(ChecksumType.COMPOSITE);
  }

  private FileComparison compare(FileArgument input, StatedValue value) throws IOException {
    if (value.needsPartSize()
        && (checksum == null || checksum.algorithm() == ChecksumAlgorithm.MD5)) {
      // A search is taken to try two sizes.
      VectorModule.loadIfItPays(input.sizeHint() * (partSize == null ? 2 : 1));
    }
    return input.compare(
        partSize == null ? value.content() : value.content().withPartSize(partSize));
  }

  /**
   * Nothing tells the number of parts, so each size costs a pass, and only the likeliest are tried.
   */
  private static Optional<FileComparison> asComposite(FileArgument input, Checksum value)
      throws IOException {
    if (!input.isRegularFile()) {
      return Optional.empty();
    }
    long size = Math.max(1, input.sizeHint());
    long[] likeliest =
        LongStream.concat(LongStream.of(8, 5, 16), LongStream.rangeClosed(6, 64))
            .map(mibs -> Math.min(mibs << 20, size))
            .distinct()
            .filter(each -> (size - 1) / each < MAX_PARTS)
            .limit(Math.max(3, GUESSED_BYTES / size))
            .toArray();
    for (long each : likeliest) {
      Checksum composite = value.asComposite((int) ((size - 1) / each + 1));
      FileComparison comparison = input.compare(ExpectedContent.of(composite).withPartSize(each));
      if (FileVerdict.of(comparison) == FileVerdict.MATCH) {
        return Optional.of(comparison);
      }
    }
    return Optional.empty();
  }

  private int report(FileArgument input, StatedValue value, FileComparison comparison) {
    String words = value.explain(comparison);
    return switch (comparison.verdict()) {
      case MATCH -> print(input, "match: " + words, ExitStatus.OK);
      case MISMATCH -> print(input, "MISMATCH: " + words, ExitStatus.REFUSED);
      case CANNOT_TELL -> print(input, "cannot tell: " + words, ExitStatus.CANNOT_TELL);
    };
  }

  private int withNote(int status, String note) {
    if (status != ExitStatus.OK) {
      streams.out().println(note);
    }
    return status;
  }

  private int print(FileArgument input, String text, int status) {
    streams.out().println(StandardStreams.printable(input.name()) + ": " + text);
    return status;
  }
}

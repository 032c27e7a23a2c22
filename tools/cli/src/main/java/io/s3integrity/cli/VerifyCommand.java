package io.s3integrity.cli;

import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import io.s3integrity.file.ExpectedContent;
import io.s3integrity.file.FileComparison;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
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
    customSynopsis = "s3integrity verify FILE (--etag E | --checksum ALG:VALUE) [--part-size SIZE]",
    sortOptions = false)
final class VerifyCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "A file, or - for standard input.")
  private @Nullable String file;

  @Option(
      names = "--etag",
      paramLabel = "E",
      converter = Pasted.ToETag.class,
      description = "The ETag, quoted or not.")
  private @Nullable ETag etag;

  @Option(
      names = "--checksum",
      paramLabel = "ALG:VALUE",
      converter = Pasted.ToChecksum.class,
      description = "A checksum in base64 or hex, such as CRC32:y/Q5Jg== or CRC32:5FRUiw==-3.")
  private @Nullable Checksum checksum;

  @Option(
      names = "--part-size",
      paramLabel = "SIZE",
      converter = Sizes.class,
      description = {"The upload's part size, in place of a search.", Sizes.HELP})
  private @Nullable Long partSize;

  private final Streams streams;

  VerifyCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() {
    if ((etag == null) == (checksum == null)) {
      return streams.fail("give either --etag or --checksum (see s3integrity verify --help)");
    }
    var input = new Input(requireNonNull(file), streams);
    try {
      return etag == null ? compare(input, requireNonNull(checksum)) : compare(input, etag);
    } catch (IOException | InvalidPathException e) {
      return streams.fail(input.name() + ": " + Causes.reason(e));
    } catch (IllegalArgumentException e) {
      return streams.fail(input.name() + ": " + Causes.reason(e) + " (see --part-size)");
    }
  }

  private int compare(Input input, ETag value) throws IOException {
    if (value.kind() == ETag.Kind.ENCRYPTED) {
      return streams.fail(
          "an S3 ETag has 32 hex digits; for a longer hash use --checksum, as in SHA256:VALUE");
    }
    prepareLanes(input, value.partCount());
    int status = compare(input, ExpectedContent.of(value), Wording.of(value));
    if (status != Main.OK) {
      streams.out().println(Wording.ETAG_NOTE);
    }
    return status;
  }

  private int compare(Input input, Checksum value) throws IOException {
    if (value.algorithm() == ChecksumAlgorithm.MD5) {
      prepareLanes(input, value.partCount());
    }
    int status = compare(input, ExpectedContent.of(value), Wording.of(value));
    if (status != Main.OK
        && partSize == null
        && value.partCount().isEmpty()
        && value.algorithm().multipartTypes().contains(ChecksumType.COMPOSITE)) {
      streams
          .out()
          .println(
              "If the value is a composite whose -N was left out, as in GetObjectAttributes, add the -N or --part-size.");
    }
    return status;
  }

  private int compare(Input input, ExpectedContent expected, Wording wording) throws IOException {
    FileComparison comparison =
        input.compare(partSize == null ? expected : expected.withPartSize(partSize));
    String words = wording.explain(comparison);
    return switch (comparison.verdict()) {
      case MATCH -> print(input, "match: " + words, Main.OK);
      case MISMATCH -> print(input, "MISMATCH: " + words, Main.REFUSED);
      case CANNOT_TELL -> print(input, "cannot tell: " + words, Main.CANNOT_TELL);
    };
  }

  private int print(Input input, String text, int status) {
    streams.out().println(Streams.printable(input.name()) + ": " + text);
    return status;
  }

  private void prepareLanes(Input input, OptionalInt partCount) {
    if (partCount.orElse(1) > 1) {
      // A search is taken to try two sizes.
      VectorModule.loadIfItPays(input.sizeHint() * (partSize == null ? 2 : 1));
    }
  }
}

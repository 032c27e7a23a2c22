package io.s3integrity.cli;

import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.ETag;
import java.io.IOException;
import java.util.OptionalLong;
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
    String name = requireNonNull(file);
    var comparison =
        new Comparison(
            new Input(name, streams),
            partSize == null ? OptionalLong.empty() : OptionalLong.of(partSize));
    try {
      Comparison.Outcome outcome =
          etag == null ? comparison.with(requireNonNull(checksum)) : comparison.with(etag);
      streams.out().println(Streams.printable(name) + ": " + outcome.text());
      return outcome.status();
    } catch (IOException | IllegalArgumentException e) {
      return streams.fail(name + ": " + Causes.reason(e));
    }
  }
}

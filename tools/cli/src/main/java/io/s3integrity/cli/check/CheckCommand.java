package io.s3integrity.cli.check;

import io.s3integrity.cli.check.bucket.RemoteBucket;
import io.s3integrity.cli.check.listing.Listing;
import io.s3integrity.cli.process.FileArgument;
import io.s3integrity.cli.process.ProgressBar;
import io.s3integrity.cli.process.StandardStreams;
import io.s3integrity.cli.process.VectorModule;
import io.s3integrity.cli.values.SavedFileException;
import io.s3integrity.cli.values.Sizes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Compares a folder with a bucket, or with a saved listing of one. */
@Command(
    name = "check",
    description = {
      "Compares every file in a folder with a bucket's objects, and downloads none.",
      "In place of the bucket it takes a saved listing, and then needs no network: JSON from 'aws s3api list-objects-v2', rclone, mc or s5cmd, ListObjects XML, an S3 Inventory, a Batch Operations report, a CSV with a header row, or md5sum's output."
    },
    customSynopsis = {
      "s3integrity check s3://BUCKET/PREFIX DIR [OPTIONS]",
      "       s3integrity check LISTING DIR [OPTIONS]"
    },
    exitCodeListHeading = "Exit status:%n",
    exitCodeList = {
      "0:every object matches its file",
      "1:a mismatch, a missing file, or with --fail-on-extra an extra one",
      "2:usage or I/O error, a failed request, or a listing that is cut or incomplete",
      "3:nothing is known to be wrong, but for some file it cannot tell"
    },
    footer = {
      "%nTo check a backup:",
      "  s3integrity check s3://backup/photos ~/photos --fail-on-extra"
    },
    sortOptions = false)
public final class CheckCommand implements Callable<Integer> {
  private static final Pattern ADDRESS =
      Pattern.compile("(?is)\\s*s3://(?<bucket>[^/]*)/?(?<folder>.*)");

  @Parameters(
      index = "0",
      paramLabel = "LISTING",
      description = "s3://BUCKET/PREFIX, a listing's file, or - for standard input.")
  private String source = "-";

  @Parameters(index = "1", paramLabel = "DIR", description = "The folder that holds the files.")
  private String directory = ".";

  @Option(names = "--fail-on-extra", description = "Exit with 1 if a file is not in the bucket.")
  private boolean failOnExtra;

  @Option(
      names = "--prefix",
      paramLabel = "P",
      description = "Take this off each key, and skip the keys that do not begin with it.")
  private String prefix = "";

  @Option(
      names = "--part-size",
      paramLabel = "SIZE",
      converter = Sizes.class,
      description = {
        "The uploads' part size. With it, a multipart object that differs is a mismatch.",
        Sizes.HELP
      })
  private @Nullable Long partSize;

  @Option(names = "--json", description = "Print one JSON object a line, for matches too.")
  private boolean json;

  @Mixin private BucketOptions server = new BucketOptions();

  private final StandardStreams streams;

  public CheckCommand(StandardStreams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws IOException {
    if (ADDRESS.matcher(directory).matches()) {
      return streams.fail("DIR is a local folder, and comes second: check s3://BUCKET/PREFIX DIR");
    }
    Path root = LocalFolder.rootAt(directory);
    Matcher address = ADDRESS.matcher(source);
    if (address.matches()) {
      return checkBucket(address.group("bucket"), address.group("folder"), root);
    }
    return server.areGiven()
        ? streams.fail(
            "--endpoint-url, --region and --profile go with s3://BUCKET/PREFIX, and not with a listing")
        : checkListing(new FileArgument(source, streams), root);
  }

  private int checkBucket(String name, String folder, Path root) throws IOException {
    if (name.isEmpty()) {
      return streams.fail("name the bucket, as in s3://BUCKET/PREFIX");
    }
    // As for aws s3 sync, the address names a folder.
    String keyStart = (folder.isEmpty() || folder.endsWith("/") ? folder : folder + "/") + prefix;
    try (var bucket = new RemoteBucket(name, server.settings(streams.environment()))) {
      return check(
          root,
          Optional.of(bucket),
          () -> Listing.of(each -> bucket.list(keyStart, each), keyStart));
    }
  }

  private int checkListing(FileArgument listing, Path root) throws IOException {
    Path parent = listing.isPath() ? Path.of(listing.name()).getParent() : null;
    try (InputStream in = listing.open()) {
      return check(
          root,
          Optional.empty(),
          () -> Listing.read(in, parent == null ? Path.of(".") : parent, prefix));
    } catch (SavedFileException e) {
      return streams.fail(source + ": " + e.getMessage());
    }
  }

  private int check(Path root, Optional<RemoteBucket> bucket, IOSupplier<Listing> objects)
      throws IOException {
    var listed =
        new ListedComparison(
            root, partSize == null ? OptionalLong.empty() : OptionalLong.of(partSize));
    try (var bar = new ProgressBar(streams)) {
      var printer = new CheckPrinter(streams, bar, json);
      LocalFolder folder = LocalFolder.scan(root, bar, printer::printError);
      // The compiler works on another core while the listing is read.
      VectorModule.warmUpIfItPays(folder.bytes());
      bar.showStep("reading the listing");
      try (Listing listing = objects.get();
          var comparisons =
              new OrderedComparisons(
                  listed, bucket.map(each -> new ServerInquiries(each, root, bar)), bar, printer)) {
        new FolderCheck(listing, folder, printer).run(comparisons);
      }
      return printer.finish(failOnExtra);
    }
  }
}

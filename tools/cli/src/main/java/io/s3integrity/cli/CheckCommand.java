package io.s3integrity.cli;

import io.s3integrity.cli.listing.Listing;
import io.s3integrity.cli.listing.ListingException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Compares a folder with a bucket's listing. */
@Command(
    name = "check",
    description = {
      "Compares every file in a folder with a bucket's listing. It needs no network.",
      "The listing can be JSON from 'aws s3api list-objects-v2', 'rclone lsjson -R --hash' or 'mc ls -r --json', ListObjects XML, an S3 Inventory manifest, a CSV with a header row, or md5sum's output."
    },
    exitCodeListHeading = "Exit status:%n",
    exitCodeList = {
      "0:every object matches its file; extra files do not count",
      "1:a mismatch, or a missing file",
      "2:usage or I/O error, or a listing that is cut, incomplete or unreadable",
      "3:nothing is known to be wrong, but for some file it cannot tell"
    },
    sortOptions = false)
final class CheckCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "LISTING", description = "A file, or - for standard input.")
  private String listingName = "-";

  @Parameters(index = "1", paramLabel = "DIR", description = "The folder that holds the files.")
  private String directory = ".";

  @Option(
      names = "--prefix",
      paramLabel = "P",
      description = "Take this off each key, and skip the keys that do not begin with it.")
  private @Nullable String prefix;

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

  private final Streams streams;

  CheckCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws IOException {
    Path root = Folder.rootAt(directory);
    var printer = new CheckPrinter(streams, json);
    var input = new Input(listingName, streams);
    try (var bar = new ProgressBar(streams);
        InputStream in = input.open()) {
      Folder folder = Folder.scan(root, bar, printer::printError);
      // The compiler works on another core while the listing is read.
      VectorModule.warmUpIfItPays(folder.bytes());
      bar.showStep("reading the listing");
      try (Listing listing = Listing.read(in, folderOf(input), prefix == null ? "" : prefix)) {
        OptionalLong given = partSize == null ? OptionalLong.empty() : OptionalLong.of(partSize);
        new Check(listing, folder, given, bar, printer).run();
        listing.warning().ifPresent(text -> bar.makeWayFor(() -> streams.warn(text)));
      }
    } catch (ListingException e) {
      return streams.fail(listingName + ": " + e.getMessage());
    }
    return printer.finish();
  }

  private static Path folderOf(Input listing) {
    Path parent = listing.isPath() ? Path.of(listing.name()).getParent() : null;
    return parent == null ? Path.of(".") : parent;
  }
}

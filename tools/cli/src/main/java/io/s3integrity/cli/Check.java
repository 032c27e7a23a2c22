package io.s3integrity.cli;

import io.s3integrity.cli.listing.Listed;
import io.s3integrity.cli.listing.Listing;
import io.s3integrity.cli.listing.Spool;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** One run of {@code check}: keys without a file, then the comparisons, then the extra files. */
final class Check {
  private final Listing listing;
  private final Folder folder;
  private final CheckPrinter printer;
  private long bytesToHash;
  private boolean hasParts;
  private boolean hasGap;

  Check(Listing listing, Folder folder, CheckPrinter printer) {
    this.listing = listing;
    this.folder = folder;
    this.printer = printer;
  }

  void run(Comparisons comparisons) throws IOException {
    var locator = new Locator(folder);
    listing.forEach(locator::claimExactly);
    try (var pairs = new Spool<>(ObjectWithFile::readFrom)) {
      listing.forEach(object -> locate(object, locator, pairs));
      if (hasParts || VectorModule.canFillLanes(pairs.count())) {
        VectorModule.loadIfItPays(bytesToHash);
      }
      comparisons.run(pairs, bytesToHash);
    }
    folder.forEachUnclaimed(this::reportExtra);
    listing.warning().ifPresent(printer::warn);
  }

  private void reportExtra(String file) {
    printer.print(Finding.of(file, Verdict.EXTRA, "it is not in the listing"));
    Optional<String> gap = hasGap ? Optional.empty() : listing.gapShownBy(file);
    if (gap.isPresent()) {
      hasGap = true;
      printer.printError(gap.get());
    }
  }

  private void locate(Listed object, Locator locator, Spool<ObjectWithFile> pairs)
      throws IOException {
    Locator.Place place;
    try {
      place = locator.locate(object);
    } catch (IOException e) {
      printer.print(Finding.failed(object.name(), e));
      return;
    }
    List<StatedValue> values = StatedValue.toTry(object.digests());
    if (place instanceof Locator.NotFound absent) {
      printer.print(Finding.of(object.name(), absent.verdict(), absent.reason()));
    } else if (values.isEmpty() && object.size().isEmpty()) {
      printer.print(Finding.of(object.name(), Verdict.CANNOT_TELL, object.digests().whyNoMd5()));
    } else if (place instanceof Locator.Found found) {
      var pair =
          new ObjectWithFile(object.withNames(List.of(found.name())), found.file(), found.size());
      pairs.add(pair);
      if (!values.isEmpty() && pair.sizesAgree()) {
        bytesToHash += found.size();
        hasParts |= values.get(0).partCount().isPresent();
      }
    }
  }
}

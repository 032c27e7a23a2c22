package io.s3integrity.cli.check;

import io.s3integrity.cli.check.listing.DiskSpool;
import io.s3integrity.cli.check.listing.ListedObject;
import io.s3integrity.cli.check.listing.Listing;
import io.s3integrity.cli.process.VectorModule;
import io.s3integrity.cli.values.FileVerdict;
import io.s3integrity.cli.values.StatedValue;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** One run of {@code check}: keys without a file, then the comparisons, then the extra files. */
final class FolderCheck {
  private final Listing listing;
  private final LocalFolder folder;
  private final CheckPrinter printer;
  private long bytesToHash;
  private boolean hasParts;
  private boolean hasGap;

  FolderCheck(Listing listing, LocalFolder folder, CheckPrinter printer) {
    this.listing = listing;
    this.folder = folder;
    this.printer = printer;
  }

  void run(OrderedComparisons comparisons) throws IOException {
    var locator = new FileLocator(folder);
    listing.forEach(locator::claimExactly);
    try (var pairs = new DiskSpool<>(ObjectWithFile::readFrom)) {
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
    printer.print(KeyFinding.of(file, FileVerdict.EXTRA, "it is not in the listing"));
    Optional<String> gap = hasGap ? Optional.empty() : listing.gapShownBy(file);
    if (gap.isPresent()) {
      hasGap = true;
      printer.printError(gap.get());
    }
  }

  private void locate(ListedObject object, FileLocator locator, DiskSpool<ObjectWithFile> pairs)
      throws IOException {
    FileLocator.Place place;
    try {
      place = locator.locate(object);
    } catch (IOException e) {
      printer.print(KeyFinding.failed(object.name(), e));
      return;
    }
    List<StatedValue> values = StatedValue.toTry(object.digests());
    if (place instanceof FileLocator.NotFound absent) {
      printer.print(KeyFinding.of(object.name(), absent.verdict(), absent.reason()));
    } else if (values.isEmpty() && object.size().isEmpty()) {
      printer.print(
          KeyFinding.of(object.name(), FileVerdict.CANNOT_TELL, object.digests().whyNoMd5()));
    } else if (place instanceof FileLocator.Found found) {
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

package io.s3integrity.cli;

import io.s3integrity.ETag;
import io.s3integrity.cli.listing.Listed;
import io.s3integrity.cli.listing.Listing;
import io.s3integrity.cli.listing.Spool;
import io.s3integrity.file.ExpectedContent;
import io.s3integrity.file.FileComparison;
import io.s3integrity.file.FileHasher;
import io.s3integrity.file.FileJob;
import io.s3integrity.file.HashedFile;
import io.s3integrity.stream.Progress;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** One run of {@code check}: keys without a file, then the comparisons, then the extra files. */
final class Check {
  private final Listing listing;
  private final Folder folder;
  private final OptionalLong partSize;
  private final ProgressBar bar;
  private final CheckPrinter printer;
  private long bytesToHash;
  private boolean hasParts;
  private boolean hasGap;
  private final AtomicLong compared = new AtomicLong();

  Check(
      Listing listing,
      Folder folder,
      OptionalLong partSize,
      ProgressBar bar,
      CheckPrinter printer) {
    this.listing = listing;
    this.folder = folder;
    this.partSize = partSize;
    this.bar = bar;
    this.printer = printer;
  }

  void run() throws IOException {
    var locator = new Locator(folder);
    listing.forEach(locator::claimExactly);
    try (var pairs = new Spool()) {
      listing.forEach(object -> locate(object, locator, pairs));
      compare(pairs);
    }
    folder.forEachUnclaimed(this::reportExtra);
  }

  private void reportExtra(String file) {
    print(file, Verdict.EXTRA, "it is not in the listing");
    Optional<String> gap = hasGap ? Optional.empty() : listing.gapShownBy(file);
    if (gap.isPresent()) {
      hasGap = true;
      printer.printError(gap.get());
    }
  }

  /** A pair is an object with two names: its key, and its file. */
  private void locate(Listed object, Locator locator, Spool pairs) throws IOException {
    Locator.Place place;
    try {
      place = locator.locate(object);
    } catch (IOException e) {
      printUnreadable(object.name(), e);
      return;
    }
    Optional<ETag> etag = object.etag();
    if (place instanceof Locator.NotFound absent) {
      print(object.name(), absent.verdict(), absent.reason());
    } else if (etag.isEmpty() && object.size().isEmpty()) {
      print(object.name(), Verdict.CANNOT_TELL, object.whyNoMd5());
    } else if (place instanceof Locator.Found found) {
      pairs.add(object.withNames(List.of(found.name(), found.file())));
      if (etag.isPresent() && object.size().orElse(found.size()) == found.size()) {
        bytesToHash += found.size();
        hasParts |= etag.get().partCount().isPresent();
      }
    }
  }

  private void compare(Spool pairs) throws IOException {
    if (hasParts || VectorModule.canFillLanes(pairs.count())) {
      VectorModule.loadIfItPays(bytesToHash);
    }
    bar.restart(() -> compared + "/" + pairs.count() + " files");
    OptionalLong total = OptionalLong.of(bytesToHash);
    Queue<Listed> begun = new ArrayDeque<>();
    try (Stream<Listed> all = pairs.stream()) {
      Iterator<FileJob<FileComparison>> jobs = all.peek(begun::add).map(this::job).iterator();
      FileHasher.create()
          .withProgress(done -> bar.accept(new Progress(done.bytes(), total)))
          .hashAll(() -> jobs, hashed -> report(begun.remove(), hashed));
    }
  }

  private FileJob<FileComparison> job(Listed pair) {
    return FileJob.comparing(folder.root.resolve(pair.names().get(1)), expected(pair));
  }

  private ExpectedContent expected(Listed object) {
    Optional<ETag> etag = object.etag();
    if (etag.isEmpty()) {
      return ExpectedContent.ofSize(object.size().orElseThrow());
    }
    ExpectedContent expected = ExpectedContent.of(etag.get());
    expected = object.size().isPresent() ? expected.withSize(object.size().getAsLong()) : expected;
    return partSize.isPresent() ? expected.withPartSize(partSize.getAsLong()) : expected;
  }

  private void report(Listed object, HashedFile<FileComparison> hashed) throws IOException {
    compared.incrementAndGet();
    bar.refresh();
    FileComparison comparison;
    try {
      comparison = hashed.result();
    } catch (InterruptedIOException e) {
      throw e;
    } catch (IOException | IllegalArgumentException e) {
      printUnreadable(object.name(), e);
      return;
    }
    Verdict verdict = Verdict.of(comparison);
    if (verdict == Verdict.MISMATCH && comparison.computed().isPresent()) {
      printer.noteETagMismatch();
    }
    print(
        object.name(),
        verdict,
        verdict == Verdict.MATCH ? Optional.empty() : Optional.of(reason(object, comparison)));
  }

  private String reason(Listed object, FileComparison comparison) {
    long size = object.size().orElse(comparison.size());
    if (size != comparison.size()) {
      return "the object has " + size + " bytes, and the file " + comparison.size();
    }
    Optional<ETag> etag = object.etag();
    if (etag.isPresent() && partSize.isPresent() && Verdict.of(comparison) == Verdict.CANNOT_TELL) {
      return "no part size fits, and --part-size gives another number of parts than its ETag has";
    }
    return etag.isPresent() ? Wording.of(etag.get()).explain(comparison) : object.whyNoMd5();
  }

  private void printUnreadable(String name, Exception failure) {
    bar.makeWayFor(() -> printer.printError(name + ": " + Causes.reason(failure)));
    print(name, Verdict.CANNOT_TELL, Causes.reason(failure));
  }

  private void print(String name, Verdict verdict, String reason) {
    print(name, verdict, Optional.of(reason));
  }

  private void print(String name, Verdict verdict, Optional<String> reason) {
    if (printer.shows(verdict)) {
      bar.makeWayFor(() -> printer.print(name, verdict, reason));
    } else {
      printer.print(name, verdict, reason);
    }
  }
}

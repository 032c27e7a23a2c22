package io.s3integrity.cli.check;

import io.s3integrity.cli.check.listing.DiskSpool;
import io.s3integrity.cli.process.ProgressBar;
import io.s3integrity.file.FileComparison;
import io.s3integrity.file.FileHasher;
import io.s3integrity.file.FileJob;
import io.s3integrity.file.HashedFile;
import io.s3integrity.stream.Progress;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Iterator;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * Compares each pair, and prints the findings in the listing's order. Those after an open outcome
 * wait with it until every pair has had its turn.
 */
final class OrderedComparisons implements Closeable {
  /** Hashing this much takes about as long as asking a server. */
  private static final long SEARCH_BEFORE_ASKING = 128 << 20;

  private final ListedComparison listed;
  private final Optional<ServerInquiries> inquiries;
  private final ProgressBar bar;
  private final CheckPrinter printer;
  private final ProvenPartSizes proven = new ProvenPartSizes();
  private final DiskSpool<ComparisonState> waiting = new DiskSpool<>(ComparisonState::readFrom);
  private final AtomicLong compared = new AtomicLong();

  OrderedComparisons(
      ListedComparison listed,
      Optional<ServerInquiries> inquiries,
      ProgressBar bar,
      CheckPrinter printer) {
    this.listed = listed;
    this.inquiries = inquiries;
    this.bar = bar;
    this.printer = printer;
  }

  void run(DiskSpool<ObjectWithFile> pairs, long bytesToHash) throws IOException {
    bar.restart(() -> compared + "/" + pairs.count() + " files");
    hashAll(pairs, OptionalLong.of(bytesToHash));
    if (inquiries.isPresent()) {
      inquiries.get().finish(this::take);
    }
    waiting.forEach(outcome -> printer.print(settled(outcome)));
    printer.notePartSizes(proven);
  }

  private void hashAll(DiskSpool<ObjectWithFile> pairs, OptionalLong total) throws IOException {
    Queue<ObjectWithFile> begun = new ConcurrentLinkedQueue<>();
    FileHasher hasher =
        FileHasher.create()
            .withProgress(done -> bar.accept(new Progress(done.bytes(), total)))
            .withSearchProgress(done -> showSearch(begun.element(), done));
    try (Stream<ObjectWithFile> all = pairs.stream()) {
      Iterator<FileJob<FileComparison>> jobs = all.peek(begun::add).map(listed::job).iterator();
      (inquiries.isPresent() ? hasher.withSearchLimit(SEARCH_BEFORE_ASKING) : hasher)
          .hashAll(() -> jobs, hashed -> receive(begun.remove(), hashed));
    }
  }

  private void receive(ObjectWithFile pair, HashedFile<FileComparison> hashed) throws IOException {
    bar.endDetour();
    ComparisonState outcome;
    try {
      outcome = listed.judge(pair, hashed.result());
    } catch (InterruptedIOException e) {
      throw e;
    } catch (IOException | IllegalArgumentException e) {
      outcome = new ComparisonState.Settled(KeyFinding.failed(pair.object().name(), e));
    }
    if (inquiries.isPresent()) {
      inquiries.get().add(pair, outcome, this::take);
    } else {
      take(outcome);
    }
  }

  private void take(ComparisonState outcome) throws IOException {
    compared.incrementAndGet();
    bar.refresh();
    if (outcome instanceof ComparisonState.Settled settled) {
      proven.add(settled.finding());
      if (waiting.count() == 0) {
        printer.print(settled.finding());
        return;
      }
    }
    waiting.add(outcome);
  }

  private KeyFinding settled(ComparisonState outcome) throws InterruptedIOException {
    if (!(outcome instanceof ComparisonState.Open open)) {
      return ((ComparisonState.Settled) outcome).finding();
    }
    try {
      FileHasher hasher = FileHasher.create().withProgress(done -> showSearch(open.pair(), done));
      KeyFinding finding = listed.settle(open, proven, hasher);
      proven.add(finding);
      return finding;
    } catch (InterruptedIOException e) {
      throw e;
    } catch (IOException | IllegalArgumentException e) {
      return KeyFinding.failed(open.pair().object().name(), e);
    } finally {
      bar.endDetour();
    }
  }

  private void showSearch(ObjectWithFile pair, Progress done) {
    bar.showDetour("trying other part sizes for " + pair.object().name(), done.fraction());
  }

  @Override
  public void close() throws IOException {
    inquiries.ifPresent(ServerInquiries::close);
    waiting.close();
  }
}

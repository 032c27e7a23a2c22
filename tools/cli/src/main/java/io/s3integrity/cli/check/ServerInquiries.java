package io.s3integrity.cli.check;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.s3integrity.cli.check.bucket.RemoteBucket;
import io.s3integrity.cli.process.ProgressBar;
import io.s3integrity.cli.values.FileVerdict;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.OptionalDouble;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.commons.io.function.IOConsumer;

/**
 * Asks the server about the objects that the listing has not settled, several at a time, and passes
 * all outcomes on in the order in which they came.
 */
final class ServerInquiries {
  /** As many connections as the JDK keeps open to one host. */
  private static final int AT_ONCE = 5;

  private static final int MAX_PENDING = 4096;

  private record Pending(String name, Future<ComparisonState> outcome) {}

  private final RemoteBucket bucket;
  private final Path root;
  private final ProgressBar bar;
  private final ExecutorService threads = Executors.newFixedThreadPool(AT_ONCE);
  private final Queue<Pending> pending = new ArrayDeque<>();

  ServerInquiries(RemoteBucket bucket, Path root, ProgressBar bar) {
    this.bucket = bucket;
    this.root = root;
    this.bar = bar;
  }

  void add(ObjectWithFile pair, ComparisonState byListing, IOConsumer<ComparisonState> next)
      throws IOException {
    boolean isFinal =
        byListing instanceof ComparisonState.Settled settled
            && (settled.finding().verdict() == FileVerdict.MATCH
                || settled.finding().caveat() == KeyFinding.Caveat.FAILED
                || !pair.sizesAgree());
    pending.add(
        new Pending(
            pair.object().name(),
            isFinal ? completedFuture(byListing) : threads.submit(() -> ask(pair))));
    while (pending.size() > MAX_PENDING
        || (!pending.isEmpty() && pending.element().outcome().isDone())) {
      next.accept(await(pending.remove()));
    }
  }

  void finish(IOConsumer<ComparisonState> next) throws IOException {
    while (!pending.isEmpty()) {
      next.accept(await(pending.remove()));
    }
  }

  void close() {
    threads.shutdownNow();
  }

  private ComparisonState ask(ObjectWithFile pair) throws IOException {
    return DescribedComparison.judge(root, pair, bucket.describe(pair.object()));
  }

  private ComparisonState await(Pending first) throws InterruptedIOException {
    if (!first.outcome().isDone()) {
      bar.showDetour("asking the server about " + first.name(), OptionalDouble.empty());
    }
    try {
      return first.outcome().get();
    } catch (ExecutionException e) {
      return new ComparisonState.Settled(
          KeyFinding.failed(first.name(), e.getCause() instanceof Exception cause ? cause : e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    } finally {
      bar.endDetour();
    }
  }
}

package io.s3integrity.file;

import static java.util.Objects.requireNonNull;

import io.s3integrity.internal.io.Failures;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The caller's side of one run: it feeds jobs to the workers, and gives the outcomes in order. */
final class Batch<T> {
  /** How far the workers can get ahead of a large file, whose outcome has to come first. */
  private static final int MAX_PENDING = 4096;

  private final LongConsumer progress;
  private final CutSearch search;
  private final SliceQueue queue;
  private final Queue<FileTask<T>> pending = new ArrayDeque<>();
  private final List<Thread> workers = new CopyOnWriteArrayList<>();

  /** What the jobs' iterator threw. The jobs before it get their outcomes first. */
  private @Nullable RuntimeException sourceFailure;

  Batch(int threads, LongConsumer progress, CutSearch search) {
    this.progress = progress;
    this.search = search;
    this.queue = new SliceQueue(threads, this::startWorker);
  }

  /** However it ends, it leaves no thread running and no file open. */
  void run(Iterator<FileJob<T>> jobs, HashedFile.Receiver<T> receiver) throws IOException {
    try {
      while (feed(jobs)) {
        queue.take(pending.element());
        HashedFile<T> hashed = pending.remove().outcome(progress);
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        receiver.accept(hashed);
      }
      if (sourceFailure != null) {
        throw sourceFailure;
      }
    } catch (InterruptedException e) {
      throw Failures.interrupted();
    } finally {
      queue.stop(null);
      joinWorkers();
      pending.forEach(FileTask::close);
    }
  }

  List<T> results(List<FileJob<T>> jobs) throws IOException {
    List<T> results = new ArrayList<>();
    run(jobs.iterator(), hashed -> results.add(hashed.result()));
    return results;
  }

  /** Adds jobs until an outcome is ready, and tells whether one is still to come. */
  private boolean feed(Iterator<FileJob<T>> jobs) {
    while (sourceFailure == null
        && pending.size() < MAX_PENDING
        && (pending.isEmpty() || !pending.element().isDone)) {
      FileTask<T> task;
      try {
        if (!jobs.hasNext()) {
          break;
        }
        task = new FileTask<>(requireNonNull(jobs.next()), search);
      } catch (RuntimeException e) {
        sourceFailure = e;
        break;
      }
      pending.add(task);
      queue.add(task);
    }
    return !pending.isEmpty();
  }

  private void startWorker() {
    var worker = new Thread(this::work, "s3-integrity-file-hasher");
    worker.start();
    workers.add(worker);
  }

  private void work() {
    try {
      new SliceHasher(queue, progress).run();
    } catch (Throwable e) {
      queue.stop(e);
    }
  }

  private void joinWorkers() {
    // They stop within a round. An interrupt could close a channel of the caller's, as a zip's is.
    boolean interrupted = false;
    for (Thread worker : workers) {
      while (worker.isAlive()) {
        try {
          worker.join();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}

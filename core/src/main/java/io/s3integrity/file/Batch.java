package io.s3integrity.file;

import io.s3integrity.internal.io.Failures;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongConsumer;

/** The caller's side of one run: it feeds jobs to the workers, and gives the outcomes in order. */
final class Batch<T> {
  /** How far the workers can get ahead of a large file, whose outcome has to come first. */
  private static final int MAX_PENDING = 4096;

  private final LongConsumer progress;
  private final SliceQueue queue;
  private final Queue<FileTask<T>> pending = new ArrayDeque<>();
  private final List<Thread> workers = new CopyOnWriteArrayList<>();

  Batch(int threads, LongConsumer progress) {
    this.progress = progress;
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
    } catch (InterruptedException e) {
      throw Failures.interrupted();
    } finally {
      queue.stop(null);
      joinWorkers();
      pending.forEach(FileTask::close);
    }
  }

  /** Tells whether an outcome is still to come. */
  private boolean feed(Iterator<FileJob<T>> jobs) {
    while (pending.size() < MAX_PENDING && jobs.hasNext()) {
      var task = new FileTask<>(jobs.next());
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
    } catch (IOException | InterruptedException | RuntimeException | Error e) {
      queue.stop(e);
    }
  }

  private void joinWorkers() {
    // An interrupt closes the file that a worker reads, so a slow disk does not hold up the caller.
    workers.forEach(Thread::interrupt);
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

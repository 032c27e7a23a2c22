package io.s3integrity.internal.files;

import io.s3integrity.internal.io.FailureLatch;
import io.s3integrity.internal.io.Failures;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The caller's side of one run: it feeds tasks to the workers, and gives the outcomes in order. */
public final class FileScheduler<T> {
  /** Takes each file's outcome, which gives its result or throws its failure. */
  public interface Receiver<T> {
    void accept(Path file, FailureLatch.Step<T> outcome) throws IOException;
  }

  /** How far the workers can get ahead of a large file, whose outcome has to come first. */
  private static final int MAX_PENDING = 4096;

  private final LongConsumer progress;
  private final SliceQueue queue;
  private final Queue<FileTask<T>> pending = new ArrayDeque<>();
  private final List<Thread> workers = new CopyOnWriteArrayList<>();

  /** What the tasks' iterator threw. The tasks before it get their outcomes first. */
  private @Nullable RuntimeException sourceFailure;

  public FileScheduler(int threads, LongConsumer progress) {
    this.progress = progress;
    this.queue = new SliceQueue(threads, this::startWorker);
  }

  /** However it ends, it leaves no thread running and no file open. */
  public void run(Iterator<FileTask<T>> tasks, Receiver<T> receiver) throws IOException {
    try {
      while (feed(tasks)) {
        queue.take(pending.element());
        FileTask<T> task = pending.remove();
        FailureLatch.Step<T> outcome = task.outcome(progress);
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        receiver.accept(task.path(), outcome);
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

  public List<T> results(List<FileTask<T>> tasks) throws IOException {
    List<T> results = new ArrayList<>();
    run(tasks.iterator(), (file, outcome) -> results.add(outcome.run()));
    return results;
  }

  /** Adds tasks until an outcome is ready, and tells whether one is still to come. */
  private boolean feed(Iterator<FileTask<T>> tasks) {
    while (sourceFailure == null
        && pending.size() < MAX_PENDING
        && (pending.isEmpty() || !pending.element().isDone)) {
      FileTask<T> task;
      try {
        if (!tasks.hasNext()) {
          break;
        }
        task = tasks.next();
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

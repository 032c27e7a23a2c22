package io.s3integrity.internal.files;

import io.s3integrity.internal.io.Failures;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Shares files and their slices evenly among workers. Files are opened in order, and only when the
 * open ones have no slice left to give. Thread-safe.
 */
final class SliceQueue {
  private static final int MAX_OPEN_FILES = 256;

  /** No file is opened while the caller has yet to take this many parts' digests. */
  private static final int MAX_UNTAKEN_SLICES = 32_768;

  private final int threads;
  private final Runnable startWorker;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition hasWork = lock.newCondition();
  private final Condition hasOutcome = lock.newCondition();
  private final Deque<FileTask<?>> unopened = new ArrayDeque<>();
  private final Deque<Slice> free = new ArrayDeque<>();

  /** The slices that are not finished. A file counts as one until it is open. */
  private int outstanding;

  private int openFiles;
  private int untakenSlices;
  private int workers;
  private boolean isStopped;
  private @Nullable Throwable failure;

  SliceQueue(int threads, Runnable startWorker) {
    this.threads = threads;
    this.startWorker = startWorker;
  }

  void add(FileTask<?> task) {
    locked(
        () -> {
          unopened.add(task);
          addWork(1);
        });
  }

  /** Waits until a task is done. It throws what has stopped a worker. */
  void take(FileTask<?> task) throws IOException, InterruptedException {
    lock.lockInterruptibly();
    try {
      while (failure == null && !task.isDone) {
        hasOutcome.await();
      }
      if (failure != null) {
        throw Failures.rethrow(failure);
      }
      untakenSlices -= task.sliceCount();
      hasWork.signalAll();
    } finally {
      lock.unlock();
    }
  }

  /**
   * Brings a worker's slices up to its share, or takes one back for a worker that has none.
   *
   * @param waitForOne whether the worker has nothing else to do
   * @return false once the queue has stopped
   */
  boolean share(List<Slice> held, int lanes, boolean waitForOne) throws InterruptedException {
    lock.lock();
    try {
      if (held.size() > evenShare() && lock.hasWaiters(hasWork)) {
        free.push(held.remove(held.size() - 1));
        hasWork.signal();
      }
      while (!isStopped && held.size() < Math.min(lanes, evenShare())) {
        if (!free.isEmpty()) {
          held.add(free.pop());
        } else if (mayOpen()) {
          open(unopened.pop());
        } else if (waitForOne && held.isEmpty()) {
          hasWork.await();
        } else {
          break;
        }
      }
      return !isStopped;
    } finally {
      lock.unlock();
    }
  }

  void finished(Slice slice) {
    locked(
        () -> {
          outstanding--;
          slice.task.unfinishedSlices--;
          closeIfDone(slice.task);
        });
  }

  /** Stops the workers, because one has failed or because the caller wants no more. */
  void stop(@Nullable Throwable cause) {
    locked(
        () -> {
          failure = isStopped ? failure : cause;
          isStopped = true;
          hasWork.signalAll();
          hasOutcome.signal();
        });
  }

  private long evenShare() {
    return PartSizeGuesses.count(outstanding, threads);
  }

  private boolean mayOpen() {
    return !unopened.isEmpty() && openFiles < MAX_OPEN_FILES && untakenSlices < MAX_UNTAKEN_SLICES;
  }

  @SuppressWarnings("LockNotBeforeTry") // It takes back the lock that its caller holds.
  private void open(FileTask<?> task) {
    openFiles++;
    List<Slice> slices;
    lock.unlock();
    try {
      slices = task.open();
    } finally {
      lock.lock();
    }
    free.addAll(slices);
    task.unfinishedSlices = slices.size();
    untakenSlices += slices.size();
    addWork(slices.size() - 1);
    closeIfDone(task);
  }

  private void addWork(int slices) {
    outstanding += slices;
    for (; !isStopped && workers < Math.min(threads, outstanding); workers++) {
      startWorker.run();
    }
    hasWork.signalAll();
  }

  private void closeIfDone(FileTask<?> task) {
    if (task.unfinishedSlices == 0) {
      task.finish();
      task.isDone = true;
      openFiles--;
      hasWork.signal();
      hasOutcome.signal();
    }
  }

  private void locked(Runnable change) {
    lock.lock();
    try {
      change.run();
    } finally {
      lock.unlock();
    }
  }
}

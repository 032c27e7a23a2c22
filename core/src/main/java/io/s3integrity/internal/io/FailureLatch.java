package io.s3integrity.internal.io;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a stream, channel or verifier failed. Any throwable can mean that bytes were lost, so after
 * the first one no step runs again. Not thread-safe.
 */
public final class FailureLatch {
  /** Work that moves bytes and gives a value. */
  @FunctionalInterface
  public interface Step<T> {
    T run() throws IOException;
  }

  /** Work that moves bytes. */
  @FunctionalInterface
  public interface Action {
    void run() throws IOException;
  }

  private @Nullable Throwable failure;

  /** Runs a step, unless there is a failure to throw again. */
  public <T> T call(Step<T> step) throws IOException {
    check();
    try {
      return step.run();
    } catch (Throwable e) {
      record(e);
      throw e;
    }
  }

  /** Runs an action, unless there is a failure to throw again. */
  public void run(Action action) throws IOException {
    check();
    runAnyway(action);
  }

  /**
   * Runs a write or flush, unless there is a failure to throw a copy of. The JDK's wrappers write
   * and flush as they close, and try-with-resources cannot add an exception to itself.
   */
  public void write(Action action) throws IOException {
    if (failure != null) {
      throw Failures.copyOf(failure);
    }
    runAnyway(action);
  }

  /** Runs an action such as closing, which is due after a failure too. */
  public void runAnyway(Action action) throws IOException {
    try {
      action.run();
    } catch (Throwable e) {
      record(e);
      throw e;
    }
  }

  /** Throws the first failure, if there was one. */
  public void check() throws IOException {
    if (failure != null) {
      throw Failures.rethrow(failure);
    }
  }

  /** Keeps a failure, unless there was an earlier one. */
  public void record(Throwable cause) {
    if (failure == null) {
      failure = cause;
    }
  }

  public boolean hasFailed() {
    return failure != null;
  }
}

package io.s3integrity.internal;

import java.io.IOException;
import java.io.InterruptedIOException;

/** Throws a failure again in another call or thread. */
public final class Failures {
  private Failures() {}

  /** Throws an unchecked failure as it is, and returns a checked one for the caller to throw. */
  public static IOException rethrow(Throwable failure) {
    if (failure instanceof RuntimeException unchecked) {
      throw unchecked;
    }
    if (failure instanceof Error error) {
      throw error;
    }
    return failure instanceof IOException checked ? checked : new IOException(failure);
  }

  /** Restores the thread's interrupt flag, and returns what a stream throws for it. */
  public static InterruptedIOException interrupted() {
    Thread.currentThread().interrupt();
    return new InterruptedIOException("Interrupted");
  }
}

package io.s3integrity.internal.io;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.net.SocketTimeoutException;
import java.util.Locale;

/** Throws a failure again in another call or thread. */
public final class Failures {
  private Failures() {}

  /** Restores the thread's interrupt flag, and returns what a stream throws for it. */
  public static InterruptedIOException interrupted() {
    Thread.currentThread().interrupt();
    return new InterruptedIOException("Interrupted");
  }

  /** Tells whether a read ended because this thread was interrupted, and before it moved a byte. */
  public static boolean isInterrupt(Throwable failure) {
    if (!(failure instanceof InterruptedIOException e)
        || e instanceof SocketTimeoutException
        || e.bytesTransferred > 0) {
      return false;
    }
    // Timeouts use this type too, and say so. PipedInputStream clears the flag and says nothing.
    String message = e.getMessage();
    return Thread.currentThread().isInterrupted()
        || e.getCause() instanceof InterruptedException
        || message == null
        || message.toLowerCase(Locale.ROOT).contains("interrupt");
  }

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

  /**
   * Returns a new exception for a failure. An IOException keeps its type and fields, since a
   * wrapper's {@code close()} can let the copy take the original's place.
   */
  static IOException copyOf(Throwable failure) {
    try {
      if (failure instanceof IOException && throughBytes(failure) instanceof IOException copy) {
        if (copy.getCause() == null) {
          copy.initCause(failure);
        }
        return copy;
      }
    } catch (IOException | ClassNotFoundException | RuntimeException uncopyable) {
      // A plain exception with the cause serves too.
    }
    return new IOException(failure);
  }

  /** Serialization is the one way to copy that every exception offers. */
  @SuppressWarnings("BanSerializableRead") // It reads only what it has just written.
  private static Object throughBytes(Throwable failure) throws IOException, ClassNotFoundException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(failure);
    }
    try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      in.setObjectInputFilter(info -> ObjectInputFilter.Status.ALLOWED);
      return in.readObject();
    }
  }
}

package io.s3integrity.call;

import io.s3integrity.error.IntegrityException;
import java.io.IOException;

/**
 * A function of the host's that a call uses to reach storage, such as to find an object or to open
 * its bytes. It runs on the thread that called into the library, and only if it is needed.
 *
 * @param <T> what is asked for
 * @param <R> what the host gives
 */
@FunctionalInterface
public interface IoFunction<T, R> {
  /**
   * Returns what was asked for.
   *
   * @throws IOException if storage fails, or an {@link IntegrityException} to refuse the call
   */
  R apply(T argument) throws IOException;
}

package io.s3integrity.call;

import io.s3integrity.error.IntegrityException;
import java.io.IOException;

/**
 * An action of the host's that a call uses to remove something from storage. It runs on the thread
 * that called into the library.
 *
 * @param <T> what to act on
 */
@FunctionalInterface
public interface IoConsumer<T> {
  /**
   * Acts, and returns only once it has succeeded. The client is then told so.
   *
   * @throws IOException if storage fails, or an {@link IntegrityException} to refuse
   */
  void accept(T argument) throws IOException;
}

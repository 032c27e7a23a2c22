package io.s3integrity.stream;

import java.util.OptionalDouble;
import java.util.OptionalLong;

/**
 * How far some work has got.
 *
 * @param bytes the bytes so far
 * @param total the bytes in all, if that is known
 */
public record Progress(long bytes, OptionalLong total) {
  /** Returns the share that is done, from 0 to 1, if the total is known. */
  public OptionalDouble fraction() {
    if (total.isEmpty()) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(bytes >= total.getAsLong() ? 1 : (double) bytes / total.getAsLong());
  }
}

package io.s3integrity.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks on a caller's arguments. */
public final class Require {
  private Require() {}

  public static void that(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }

  public static void state(boolean condition, String message) {
    if (!condition) {
      throw new IllegalStateException(message);
    }
  }

  /** Returns what an earlier step has made, which the caller must not have left out. */
  public static <T> T done(@Nullable T made, String message) {
    if (made == null) {
      throw new IllegalStateException(message);
    }
    return made;
  }

  public static long notNegative(long value, String name) {
    return inRange(value, 0, Long.MAX_VALUE, name);
  }

  /** Adds up part sizes. */
  public static long total(List<Long> sizes) {
    long total = 0;
    for (long size : sizes) {
      total += inRange(size, 0, Long.MAX_VALUE - total, "a part's size");
    }
    return total;
  }

  public static long inRange(long value, long min, long max, String name) {
    if (value < min || value > max) {
      String range = max == Long.MAX_VALUE ? "at least " + min : "from " + min + " to " + max;
      throw new IllegalArgumentException(name + " must be " + range + ", not " + value);
    }
    return value;
  }
}

package io.s3integrity.internal;

/** Checks on a caller's arguments. */
public final class Require {
  private Require() {}

  public static void that(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }

  public static long notNegative(long value, String name) {
    return inRange(value, 0, Long.MAX_VALUE, name);
  }

  public static long inRange(long value, long min, long max, String name) {
    if (value < min || value > max) {
      String range = max == Long.MAX_VALUE ? "at least " + min : "from " + min + " to " + max;
      throw new IllegalArgumentException(name + " must be " + range + ", not " + value);
    }
    return value;
  }
}

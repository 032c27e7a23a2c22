package io.s3integrity.internal;

import java.util.OptionalLong;

/** Decimal numbers in headers, queries and XML. The JDK would also take other scripts' digits. */
public final class Numbers {
  private Numbers() {}

  /** Reads ASCII digits, with no sign, that fit a {@code long}. */
  public static OptionalLong parse(String text) {
    try {
      return isDigits(text) ? OptionalLong.of(Long.parseLong(text)) : OptionalLong.empty();
    } catch (NumberFormatException tooLarge) {
      return OptionalLong.empty();
    }
  }

  /** Reads a position in a range, where one that fits no {@code long} is just past every end. */
  public static OptionalLong parseCapped(String text) {
    return isDigits(text)
        ? OptionalLong.of(parse(text).orElse(Long.MAX_VALUE))
        : OptionalLong.empty();
  }

  /** Tells whether the text is a minus and digits, for which S3 has errors of their own. */
  public static boolean isNegative(String text) {
    return text.startsWith("-") && isDigits(text.substring(1));
  }

  private static boolean isDigits(String text) {
    return isDigits(text, 0, text.length());
  }

  /** Tells whether a part of the text has ASCII digits and nothing else. */
  public static boolean isDigits(String text, int start, int end) {
    for (int i = start; i < end; i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return end > start;
  }
}

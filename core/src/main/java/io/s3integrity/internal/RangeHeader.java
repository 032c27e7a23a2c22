package io.s3integrity.internal;

import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A header that asks for one range of bytes: {@code first-last}, {@code first-} or {@code -last}.
 */
public record RangeHeader(OptionalLong first, OptionalLong last) {
  private static final Pattern SINGLE_RANGE = Pattern.compile("(?i)bytes=([0-9]*)-([0-9]*)");

  /** Returns empty for unparsable, reversed and multiple ranges. */
  public static Optional<RangeHeader> parse(String text) {
    Matcher match = SINGLE_RANGE.matcher(text);
    if (!match.matches()) {
      return Optional.empty();
    }
    OptionalLong first = Numbers.parseCapped(match.group(1));
    OptionalLong last = Numbers.parseCapped(match.group(2));
    boolean valid =
        (first.isPresent() || last.isPresent()) && first.orElse(0) <= last.orElse(Long.MAX_VALUE);
    return valid ? Optional.of(new RangeHeader(first, last)) : Optional.empty();
  }

  /** Follows RFC 9110 14.1.2, by which an empty object has its "last n bytes" too. */
  public boolean isSatisfiable(long size) {
    return first.isPresent() ? first.getAsLong() < size : last.orElseThrow() > 0;
  }

  /** Returns where a satisfiable range starts in an object of this size. */
  public long offset(long size) {
    return first.orElseGet(() -> Math.max(0, size - last.orElseThrow()));
  }

  /** Returns how many bytes a satisfiable range has in an object of this size. */
  public long length(long size) {
    long end = first.isPresent() ? Math.min(last.orElse(size), size - 1) + 1 : size;
    return end - offset(size);
  }
}

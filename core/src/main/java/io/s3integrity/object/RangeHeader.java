package io.s3integrity.object;

import io.s3integrity.internal.Codecs;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A header that asks for one range of bytes: {@code first-last}, {@code first-} or {@code -last}.
 */
record RangeHeader(OptionalLong first, OptionalLong last) {
  private static final Pattern SINGLE_RANGE = Pattern.compile("(?i)bytes=([0-9]*)-([0-9]*)");

  /** Returns empty for unparsable, reversed and multiple ranges. */
  static Optional<RangeHeader> parse(String text) {
    Matcher match = SINGLE_RANGE.matcher(text);
    if (!match.matches()) {
      return Optional.empty();
    }
    OptionalLong first = position(match.group(1));
    OptionalLong last = position(match.group(2));
    boolean valid =
        (first.isPresent() || last.isPresent()) && first.orElse(0) <= last.orElse(Long.MAX_VALUE);
    return valid ? Optional.of(new RangeHeader(first, last)) : Optional.empty();
  }

  private static OptionalLong position(String digits) {
    return digits.isEmpty()
        ? OptionalLong.empty()
        : OptionalLong.of(Codecs.fromDecimal(digits).orElse(Long.MAX_VALUE));
  }

  /** Returns the bytes that an object of this size has in the range, or empty if it has none. */
  Optional<ByteRange> within(long size) {
    long start = first.orElseGet(() -> Math.max(0, size - last.orElseThrow()));
    long end = first.isPresent() ? Math.min(last.orElse(size), size - 1) + 1 : size;
    return start < end ? Optional.of(new ByteRange(start, end - start)) : Optional.empty();
  }
}

package io.s3integrity.internal;

import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The value of {@code Content-Range}: which of an object's bytes a response holds. */
public record ContentRange(long offset, long length, OptionalLong objectSize) {
  private static final Pattern FORM =
      Pattern.compile("(?i)bytes (?:([0-9]{1,18})-([0-9]{1,18})|\\*)/([0-9]{1,18}|\\*)");

  /** Returns empty if the text is malformed, or the range is reversed or not within the object. */
  public static Optional<ContentRange> parse(String text) {
    Matcher match = FORM.matcher(text);
    if (!match.matches()) {
      return Optional.empty();
    }
    boolean isEmpty = match.group(1) == null;
    long offset = isEmpty ? 0 : Numbers.parse(match.group(1)).orElseThrow();
    long end = isEmpty ? 0 : Numbers.parse(match.group(2)).orElseThrow() + 1;
    OptionalLong objectSize = Numbers.parse(match.group(3));
    return offset <= end && end <= objectSize.orElse(end)
        ? Optional.of(new ContentRange(offset, end - offset, objectSize))
        : Optional.empty();
  }

  public boolean isWhole() {
    return objectSize.equals(OptionalLong.of(length));
  }

  /** Returns the header's value. */
  @Override
  public String toString() {
    String span = length == 0 ? "*" : offset + "-" + (offset + length - 1);
    return "bytes " + span + "/" + (objectSize.isPresent() ? objectSize.getAsLong() : "*");
  }
}

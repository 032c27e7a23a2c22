package io.s3integrity;

import io.s3integrity.internal.Require;
import io.s3integrity.internal.S3Limits;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The {@code -N} that follows a multipart ETag or a composite checksum. */
final class PartSuffix {
  private static final Pattern COUNT = Pattern.compile("[1-9][0-9]{0,3}|10000");

  private PartSuffix() {}

  /** Reads the digits after the dash. */
  static OptionalInt parse(String digits) {
    return COUNT.matcher(digits).matches()
        ? OptionalInt.of(Integer.parseInt(digits))
        : OptionalInt.empty();
  }

  static int checked(int partCount) {
    return (int) Require.inRange(partCount, 1, S3Limits.MAX_PARTS, "partCount");
  }

  static String format(@Nullable Integer partCount) {
    return partCount == null ? "" : "-" + partCount;
  }
}

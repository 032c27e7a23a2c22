package io.s3integrity;

import io.s3integrity.internal.Numbers;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.S3Limits;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The {@code -N} that follows a multipart ETag or a composite checksum. */
final class PartSuffix {
  private PartSuffix() {}

  /** Reads the digits after the dash. */
  static OptionalInt parse(String digits) {
    long count = digits.startsWith("0") ? 0 : Numbers.parse(digits).orElse(0);
    return count >= 1 && count <= S3Limits.MAX_PARTS
        ? OptionalInt.of((int) count)
        : OptionalInt.empty();
  }

  static int checked(int partCount) {
    return (int) Require.inRange(partCount, 1, S3Limits.MAX_PARTS, "partCount");
  }

  static String format(@Nullable Integer partCount) {
    return partCount == null ? "" : "-" + partCount;
  }
}

package io.s3integrity.cli.values;

import io.s3integrity.file.FileComparison;
import java.util.Locale;

/** What {@code check} says of a key or a file. */
public enum FileVerdict {
  MATCH,
  MISMATCH,
  MISSING,
  EXTRA,
  CANNOT_TELL;

  public static FileVerdict of(FileComparison comparison) {
    return valueOf(comparison.verdict().name());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}

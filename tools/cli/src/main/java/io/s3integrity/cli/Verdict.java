package io.s3integrity.cli;

import io.s3integrity.file.FileComparison;
import java.util.Locale;

/** What {@code check} says of a key or a file. */
enum Verdict {
  MATCH,
  MISMATCH,
  MISSING,
  EXTRA,
  CANNOT_TELL;

  static Verdict of(FileComparison comparison) {
    return valueOf(comparison.verdict().name());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}

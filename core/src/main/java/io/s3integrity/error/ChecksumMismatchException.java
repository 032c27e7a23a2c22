package io.s3integrity.error;

import io.s3integrity.Checksum;

/** The content does not have the checksum that was declared: 400 {@code BadDigest}. */
public final class ChecksumMismatchException extends IntegrityException {
  private static final long serialVersionUID = 1L;

  private final Checksum expected;
  private final Checksum actual;

  /** Reports a payload's checksum in S3's words. */
  public ChecksumMismatchException(Checksum expected, Checksum actual) {
    this(
        S3Error.of(
            400,
            "BadDigest",
            "The " + actual.algorithm() + " you specified did not match the calculated checksum."),
        expected,
        actual);
  }

  /** Reports a mismatch for which S3 has other words. */
  public ChecksumMismatchException(S3Error error, Checksum expected, Checksum actual) {
    super(
        error,
        "expected "
            + expected.algorithm()
            + " "
            + expected
            + ", computed "
            + actual.algorithm()
            + " "
            + actual);
    this.expected = expected;
    this.actual = actual;
  }

  /** Returns the declared checksum. */
  public Checksum expected() {
    return expected;
  }

  /** Returns the computed checksum. */
  public Checksum actual() {
    return actual;
  }
}

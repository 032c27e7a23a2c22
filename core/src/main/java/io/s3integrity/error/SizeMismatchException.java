package io.s3integrity.error;

/** The content is longer or shorter than was declared: 400 {@code IncompleteBody} for a payload. */
public final class SizeMismatchException extends IntegrityException {
  private static final long serialVersionUID = 1L;

  private final long expected;
  private final long actual;

  /** Reports a payload's size in S3's words. */
  public SizeMismatchException(long expected, long actual) {
    this(
        S3Error.of(
                400,
                "IncompleteBody",
                "You did not provide the number of bytes specified by the Content-Length HTTP header")
            .with("NumberBytesExpected", expected)
            .with("NumberBytesProvided", actual),
        expected,
        actual);
  }

  /** Reports a mismatch for which S3 has other words. */
  public SizeMismatchException(S3Error error, long expected, long actual) {
    super(error, "expected " + expected + " bytes, found " + actual);
    this.expected = expected;
    this.actual = actual;
  }

  /** Returns the declared size. */
  public long expected() {
    return expected;
  }

  /** Returns the size found. A large surplus is not read to its end, so this can be too low. */
  public long actual() {
    return actual;
  }
}

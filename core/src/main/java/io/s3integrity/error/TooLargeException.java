package io.s3integrity.error;

/** The content is above the maximum size: 400 {@code EntityTooLarge}. */
public final class TooLargeException extends IntegrityException {
  private static final long serialVersionUID = 1L;

  private final long maximum;
  private final long actual;

  /** Reports the size. */
  public TooLargeException(long maximum, long actual) {
    super(
        S3Error.of(400, "EntityTooLarge", "Your proposed upload exceeds the maximum allowed size")
            .with("ProposedSize", actual)
            .with("MaxSizeAllowed", maximum),
        "expected at most " + maximum + " bytes, found " + actual);
    this.maximum = maximum;
    this.actual = actual;
  }

  /** Returns the largest size allowed. */
  public long maximum() {
    return maximum;
  }

  /** Returns the size declared or, without one, the size reached when reading stopped. */
  public long actual() {
    return actual;
  }
}

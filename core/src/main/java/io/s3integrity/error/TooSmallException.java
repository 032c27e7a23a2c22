package io.s3integrity.error;

import io.s3integrity.ETag;

/**
 * The content, or a part that is not the last, is below the minimum size: 400 {@code
 * EntityTooSmall}.
 */
public final class TooSmallException extends IntegrityException {
  private static final long serialVersionUID = 1L;

  private final long minimum;
  private final long actual;

  /** Reports a payload's size. */
  public TooSmallException(long minimum, long actual) {
    this(tooSmall(minimum, actual), minimum, actual);
  }

  /** Reports a part's size. */
  public TooSmallException(long minimum, long actual, int partNumber, ETag etag) {
    this(
        tooSmall(minimum, actual).with("PartNumber", partNumber).with("ETag", etag),
        minimum,
        actual);
  }

  private TooSmallException(S3Error error, long minimum, long actual) {
    super(error, "expected at least " + minimum + " bytes, found " + actual);
    this.minimum = minimum;
    this.actual = actual;
  }

  private static S3Error tooSmall(long minimum, long actual) {
    return S3Error.of(
            400, "EntityTooSmall", "Your proposed upload is smaller than the minimum allowed size")
        .with("ProposedSize", actual)
        .with("MinSizeAllowed", minimum);
  }

  /** Returns the smallest size allowed. */
  public long minimum() {
    return minimum;
  }

  /** Returns the size found. */
  public long actual() {
    return actual;
  }
}

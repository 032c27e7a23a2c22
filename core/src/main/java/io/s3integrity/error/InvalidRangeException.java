package io.s3integrity.error;

/**
 * A read asks for bytes or a part that the object does not have: 416 {@code InvalidRange} or {@code
 * InvalidPartNumber}.
 */
public final class InvalidRangeException extends IntegrityException {
  private static final long serialVersionUID = 1L;

  /** Reports the range or part. */
  public InvalidRangeException(S3Error error) {
    super(error, error.message());
  }
}

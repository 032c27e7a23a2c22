package io.s3integrity.error;

/**
 * A condition such as {@code If-Match} does not hold: 412 {@code PreconditionFailed}, or 404 {@code
 * NoSuchKey} when a write has no object to compare with.
 */
public final class PreconditionException extends IntegrityException {
  private static final long serialVersionUID = 1L;

  private final String condition;

  /** Reports the condition. */
  public PreconditionException(S3Error error, String condition) {
    super(error, condition + " does not hold");
    this.condition = condition;
  }

  /** Returns the header that states the condition. */
  public String condition() {
    return condition;
  }
}

package io.s3integrity.error;

/**
 * The body's framing is broken or cut short: 400 {@code IncompleteBody}, or 403 {@code
 * InvalidChunkSizeError} for a short chunk that is not the last.
 */
public final class MalformedFramingException extends IntegrityException {
  private static final long serialVersionUID = 1L;

  /** Reports broken framing. S3's response names no cause, so {@code detail} is for logs. */
  public MalformedFramingException(String detail) {
    this(S3Error.of(400, "IncompleteBody", "The request body terminated unexpectedly"), detail);
  }

  /** Reports a fault for which S3 has other words. */
  public MalformedFramingException(S3Error error, String detail) {
    super(error, detail);
  }
}

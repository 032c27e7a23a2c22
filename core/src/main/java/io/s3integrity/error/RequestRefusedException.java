package io.s3integrity.error;

import io.s3integrity.internal.Text;

/**
 * A request is refused with any of S3's errors. A host throws it for reasons of its own, and it is
 * answered like every other {@link IntegrityException}:
 *
 * <pre>{@code
 * throw new RequestRefusedException(S3Error.of(403, "AccessDenied", "Access Denied"));
 * }</pre>
 */
public final class RequestRefusedException extends IntegrityException {
  private static final long serialVersionUID = 1L;

  /** Reports the error that the client is to get. */
  public RequestRefusedException(S3Error error) {
    super(error, Text.quote(error.message()));
  }
}

package io.s3integrity.error;

import io.s3integrity.internal.Text;

/**
 * A trailer is missing, unannounced or malformed: 400 {@code MalformedTrailerError}, or 400 {@code
 * InvalidRequest} when only its value is.
 */
public final class MalformedTrailerException extends IntegrityException {
  private static final long serialVersionUID = 1L;

  /** Reports a bad trailer. S3's response names no cause, so {@code detail} is for logs. */
  public MalformedTrailerException(String detail) {
    super(
        S3Error.of(
            400,
            "MalformedTrailerError",
            "The request contained trailing data that was not well-formed or did not conform to our published schema."),
        detail);
  }

  /** Reports an announced trailer whose value is not a checksum of its algorithm. */
  public MalformedTrailerException(String name, String value) {
    super(
        S3Error.of(400, "InvalidRequest", "Value for " + name + " trailing header is invalid."),
        "the trailer " + Text.quote(name) + " has the malformed value " + Text.quote(value));
  }
}

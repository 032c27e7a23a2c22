package io.s3integrity.error;

import io.s3integrity.internal.Text;

/**
 * The content does not have the hash in {@code x-amz-content-sha256}: 400 {@code
 * XAmzContentSHA256Mismatch}.
 */
public final class Sha256MismatchException extends IntegrityException {
  private static final long serialVersionUID = 1L;

  private final String expected;
  private final String actual;

  /** Reports the mismatch. */
  public Sha256MismatchException(String expected, String actual) {
    super(
        S3Error.of(
                400,
                "XAmzContentSHA256Mismatch",
                "The provided 'x-amz-content-sha256' header does not match what was computed.")
            .with("ClientComputedContentSHA256", expected)
            .with("S3ComputedContentSHA256", actual),
        "expected SHA-256 " + Text.quote(expected) + ", computed " + Text.quote(actual));
    this.expected = expected;
    this.actual = actual;
  }

  /** Returns the value as the client sent it, which may be any text. */
  public String expected() {
    return expected;
  }

  /** Returns the computed hash in hex. */
  public String actual() {
    return actual;
  }
}

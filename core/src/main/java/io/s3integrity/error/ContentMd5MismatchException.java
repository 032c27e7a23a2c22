package io.s3integrity.error;

import io.s3integrity.Checksum;

/** The content does not have the MD5 that was declared: 400 {@code BadDigest}. */
public final class ContentMd5MismatchException extends IntegrityException {
  private static final long serialVersionUID = 1L;

  private final Checksum expected;
  private final Checksum actual;

  /** Reports the mismatch. S3 echoes {@code expectedText} in hex on PutObject, else in base64. */
  public ContentMd5MismatchException(Checksum expected, String expectedText, Checksum actual) {
    super(
        S3Error.of(
                400, "BadDigest", "The Content-MD5 you specified did not match what we received.")
            .with("ExpectedDigest", expectedText)
            .with("CalculatedDigest", actual),
        "expected MD5 " + expected + ", computed " + actual);
    this.expected = expected;
    this.actual = actual;
  }

  /** Returns the declared MD5. */
  public Checksum expected() {
    return expected;
  }

  /** Returns the computed MD5. */
  public Checksum actual() {
    return actual;
  }
}

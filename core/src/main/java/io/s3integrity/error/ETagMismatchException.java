package io.s3integrity.error;

import io.s3integrity.ETag;

/** Downloaded content does not have the ETag that came with it: 400 {@code BadDigest}. */
public final class ETagMismatchException extends IntegrityException {
  private static final long serialVersionUID = 1L;

  private final ETag expected;
  private final ETag actual;

  /** Reports the mismatch. */
  public ETagMismatchException(ETag expected, ETag actual) {
    super(
        S3Error.of(400, "BadDigest", "The ETag did not match the content received."),
        "expected ETag " + expected + ", computed " + actual);
    this.expected = expected;
    this.actual = actual;
  }

  /** Returns the declared ETag. */
  public ETag expected() {
    return expected;
  }

  /** Returns the computed ETag. */
  public ETag actual() {
    return actual;
  }
}

package io.s3integrity.testkit;

/** How a test ended. The failures are in the order of their gravity, with the gravest last. */
public enum Outcome {
  /** The server did all that was asked of it. */
  PASSED,
  /** The test needs what the server declines or what was left out, or the run had ended. */
  SKIPPED,
  /** An error code or a header is not S3's, or a damaged upload got no answer. */
  OTHER_ANSWER,
  /** A valid request was refused, or got no answer. */
  REFUSED_VALID,
  /** A damaged or forged request was accepted, or an object did not come back as it was sent. */
  DAMAGE;

  /** Tells whether this is one of the three failures. */
  public boolean isFailure() {
    return this != PASSED && this != SKIPPED;
  }
}

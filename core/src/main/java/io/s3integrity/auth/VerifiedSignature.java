package io.s3integrity.auth;

import io.s3integrity.chunked.SignatureSeed;

/**
 * Proof that the holder of a key signed a request's head. The body is still to be verified.
 * Immutable.
 */
public final class VerifiedSignature {
  private final Credential credential;
  private final SignatureSeed seed;

  VerifiedSignature(Credential credential, SignatureSeed seed) {
    this.credential = credential;
    this.seed = seed;
  }

  /** Returns who signed. */
  public Credential credential() {
    return credential;
  }

  /** Returns the signature and its key, for {@link io.s3integrity.http.UploadPolicy#withSeed}. */
  public SignatureSeed seed() {
    return seed;
  }

  @Override
  public String toString() {
    return "VerifiedSignature[" + credential + "]";
  }
}

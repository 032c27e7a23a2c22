package io.s3integrity.auth;

import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.S3Error;
import java.util.Optional;

/**
 * A signature that has passed every check that needs no key. It proves nothing until {@link
 * #verify} returns. Immutable, so any thread can finish the work.
 */
public final class PendingSignature {
  private final SignatureProof proof;

  PendingSignature(SignatureProof proof) {
    this.proof = proof;
  }

  /** Returns the credential whose key is needed. */
  public Credential credential() {
    return proof.credential();
  }

  /**
   * Checks the signature, and then a form's policy. The time of any other request is not judged
   * again.
   *
   * @param key what a {@link KeyLookup} would give: empty if the access key is unknown
   * @throws IntegrityException if there is no key of the right kind, the signature is wrong, or a
   *     form's policy does not allow it
   */
  public VerifiedSignature verify(Optional<SigningKey> key) throws IntegrityException {
    SigningKey known = key.filter(proof::isServedBy).orElseThrow(this::unknownKey);
    return new VerifiedSignature(credential(), proof.check(known));
  }

  private InvalidHeaderException unknownKey() {
    return proof
        .placement()
        .refuse(
            S3Error.of(
                    403,
                    "InvalidAccessKeyId",
                    "The AWS Access Key Id you provided does not exist in our records.")
                .with("AWSAccessKeyId", credential().accessKeyId()));
  }

  @Override
  public String toString() {
    return "PendingSignature[" + credential() + "]";
  }
}

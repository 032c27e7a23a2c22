package io.s3integrity.auth;

import io.s3integrity.chunked.SignatureSeed;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.S3Error;
import io.s3integrity.error.SignatureMismatchException;
import io.s3integrity.internal.Text;
import java.util.Optional;

/**
 * A signature that has passed every check that needs no key. It proves nothing until {@link
 * #verify} returns. Immutable, so any thread can finish the work.
 */
public final class PendingSignature {
  private final Credential credential;
  private final CanonicalRequest canonical;

  PendingSignature(Credential credential, CanonicalRequest canonical) {
    this.credential = credential;
    this.canonical = canonical;
  }

  /** Returns the credential whose key is needed. */
  public Credential credential() {
    return credential;
  }

  /**
   * Checks the signature. The request's time is not judged again.
   *
   * @param key what a {@link KeyLookup} would give: empty if the access key is unknown
   * @throws IntegrityException if there is no key of the right kind, or the signature is wrong
   */
  public VerifiedSignature verify(Optional<SigningKey> key) throws IntegrityException {
    Claim claim = canonical.claim();
    SigningKey known = key.filter(claim.algorithm()::isServedBy).orElseThrow(this::unknownKey);
    Optional<String> absent = canonical.headers().absent();
    if (absent.isPresent()) {
      throw mismatch("the signed header " + Text.quote(absent.get()) + " is absent");
    }
    for (String time : claim.timesToSign()) {
      var seed =
          new SignatureSeed(
              known, credential.accessKeyId(), time, credential.scope(), claim.signature());
      if (seed.signs(stringToSign(time))) {
        return new VerifiedSignature(credential, seed);
      }
    }
    throw mismatch("the request's signature is wrong");
  }

  private String stringToSign(String time) {
    return canonical.claim().algorithm().label
        + "\n"
        + time
        + "\n"
        + credential.scope()
        + "\n"
        + canonical.hash();
  }

  private SignatureMismatchException mismatch(String detail) {
    return SignatureMismatchException.ofRequest(
        detail,
        credential.accessKeyId(),
        canonical.withoutSecrets(),
        stringToSign(canonical.claim().time().timestamp()),
        canonical.claim().signature());
  }

  private InvalidHeaderException unknownKey() {
    return canonical
        .claim()
        .form()
        .refuse(
            S3Error.of(
                    403,
                    "InvalidAccessKeyId",
                    "The AWS Access Key Id you provided does not exist in our records.")
                .with("AWSAccessKeyId", credential.accessKeyId()));
  }

  @Override
  public String toString() {
    return "PendingSignature[" + credential + "]";
  }
}

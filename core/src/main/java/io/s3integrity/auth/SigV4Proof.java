package io.s3integrity.auth;

import io.s3integrity.chunked.SignatureSeed;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.SignatureMismatchException;
import io.s3integrity.internal.Text;
import java.util.Optional;

/** A signature in SigV4 or SigV4a, in the header or the query. */
record SigV4Proof(Credential credential, CanonicalRequest canonical) implements SignatureProof {
  @Override
  public SignaturePlacement placement() {
    return canonical.claim().placement();
  }

  @Override
  public boolean isServedBy(SigningKey key) {
    return canonical.claim().algorithm().isServedBy(key);
  }

  @Override
  public SignatureSeed check(SigningKey key) throws SignatureMismatchException {
    SignatureClaim claim = canonical.claim();
    Optional<String> absent = canonical.headers().absent();
    if (absent.isPresent()) {
      throw mismatch("the signed header " + Text.quote(absent.get()) + " is absent");
    }
    for (String time : claim.timesToSign()) {
      var seed =
          new SignatureSeed(
              key, credential.accessKeyId(), time, credential.scope(), claim.signature());
      if (seed.signs(stringToSign(time))) {
        return seed;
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
}

package io.s3integrity.auth;

import io.s3integrity.chunked.PayloadMode;
import io.s3integrity.chunked.SignatureSeed;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;

/** A signature with all that it covers, which lacks only the key to be checked. Immutable. */
sealed interface SignatureProof permits SigV4Proof, SigV2Proof, FormProof {
  Credential credential();

  SignaturePlacement placement();

  boolean isServedBy(SigningKey key);

  SignatureSeed check(SigningKey key) throws IntegrityException;

  /** Only a secret serves both kinds of mode. */
  static boolean isSecret(SigningKey key) {
    return key.serves(PayloadMode.STREAMING_HMAC) && key.serves(PayloadMode.STREAMING_ECDSA);
  }
}

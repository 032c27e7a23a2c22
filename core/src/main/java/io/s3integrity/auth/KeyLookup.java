package io.s3integrity.auth;

import static java.util.Objects.requireNonNull;

import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import java.util.Optional;

/** Finds the key of a credential. It is asked once for each signed request. */
@FunctionalInterface
public interface KeyLookup {
  /**
   * Returns the key, or empty if the access key is unknown. For a temporary key, this has to check
   * that the credential has its session token.
   *
   * @throws IntegrityException to refuse with another error, such as 400 {@code InvalidToken} in a
   *     {@link io.s3integrity.error.RequestRefusedException}
   */
  Optional<SigningKey> find(Credential credential) throws IntegrityException;

  /** Knows one access key, and takes no notice of a session token. */
  static KeyLookup of(String accessKeyId, String secret) {
    Optional<SigningKey> key = Optional.of(SigningKey.fromSecret(secret));
    requireNonNull(accessKeyId);
    return credential -> credential.accessKeyId().equals(accessKeyId) ? key : Optional.empty();
  }
}

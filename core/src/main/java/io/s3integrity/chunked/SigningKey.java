package io.s3integrity.chunked;

import static java.util.Objects.requireNonNull;

import io.s3integrity.internal.Require;
import io.s3integrity.internal.keys.DerivedKeys;
import io.s3integrity.internal.keys.Hmac;
import io.s3integrity.internal.keys.SigV2;
import io.s3integrity.internal.keys.SigV4aKeys;
import java.security.interfaces.ECPublicKey;
import javax.crypto.Mac;
import org.jspecify.annotations.Nullable;

/** The key that signatures are checked with. Immutable, and never printed. */
public final class SigningKey {
  private static final int HMAC_KEY_LENGTH = 32;

  private final @Nullable String secret;
  private final byte @Nullable [] derivedKey;
  private final @Nullable ECPublicKey publicKey;

  private SigningKey(
      @Nullable String secret, byte @Nullable [] derivedKey, @Nullable ECPublicKey publicKey) {
    this.secret = secret;
    this.derivedKey = derivedKey;
    this.publicKey = publicKey;
  }

  /** Uses a secret access key, which serves every mode, and SigV2. */
  public static SigningKey fromSecret(String secretAccessKey) {
    return new SigningKey(requireNonNull(secretAccessKey), null, null);
  }

  /**
   * Uses the SigV4 signing key of the request's date and region, which serves the HMAC modes.
   *
   * @throws IllegalArgumentException if it is not 32 bytes long
   */
  public static SigningKey fromDerivedKey(byte[] signingKey) {
    Require.that(signingKey.length == HMAC_KEY_LENGTH, "A SigV4 signing key has 32 bytes");
    return new SigningKey(null, signingKey.clone(), null);
  }

  /**
   * Uses the public half of a SigV4a key, which serves the ECDSA modes.
   *
   * @throws IllegalArgumentException if it is not a P-256 key
   */
  public static SigningKey fromPublicKey(ECPublicKey publicKey) {
    Require.that(SigV4aKeys.isP256(publicKey), "A SigV4a key is on the curve P-256");
    return new SigningKey(null, null, publicKey);
  }

  /** Tells whether this key can check the signatures of a mode. */
  public boolean serves(PayloadMode mode) {
    return secret != null || (mode.isEcdsa() ? publicKey != null : derivedKey != null);
  }

  boolean madeWithSigV2(String signature, String stringToSign) {
    return secret != null && SigV2.isRight(signature, secret, stringToSign);
  }

  Mac newMac(String scope) {
    return secret == null
        ? Hmac.keyedBy(requireNonNull(derivedKey))
        : DerivedKeys.sigV4(scope, secret);
  }

  ECPublicKey ecdsaKey(String accessKeyId) {
    return secret == null ? requireNonNull(publicKey) : DerivedKeys.sigV4a(accessKeyId, secret);
  }

  @Override
  public String toString() {
    return "SigningKey[hidden]";
  }
}

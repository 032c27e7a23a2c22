package io.s3integrity.chunked;

import static java.util.Objects.requireNonNull;

import io.s3integrity.internal.Text;
import io.s3integrity.internal.keys.SigV2;

/**
 * The request signature that a body's chunk signatures chain from.
 *
 * @param key the client's key
 * @param accessKeyId the access key in the request's credential
 * @param timestamp the request's {@code x-amz-date}, such as {@code 20130524T000000Z}
 * @param scope the rest of the credential, such as {@code 20130524/us-east-1/s3/aws4_request}
 * @param signature the request's own signature, in hex
 */
public record SignatureSeed(
    SigningKey key, String accessKeyId, String timestamp, String scope, String signature) {
  /** Refuses nulls. */
  public SignatureSeed {
    requireNonNull(key);
    requireNonNull(accessKeyId);
    requireNonNull(timestamp);
    requireNonNull(scope);
    requireNonNull(signature);
  }

  /**
   * Tells whether the signature is the key's own of this text. It is taken as SigV4a if the scope
   * has no region, as SigV2 if the scope is {@code sigv2}, and otherwise as SigV4. The last two are
   * compared in constant time.
   */
  public boolean signs(String stringToSign) {
    if (scope.equals(SigV2.SCOPE)) {
      return key.madeWithSigV2(signature, stringToSign);
    }
    boolean ecdsa = scope.indexOf('/', scope.indexOf('/') + 1) == scope.lastIndexOf('/');
    return key.serves(ecdsa ? PayloadMode.STREAMING_ECDSA : PayloadMode.STREAMING_HMAC)
        && new KeyedSigner(this, ecdsa).isRight(signature, stringToSign);
  }

  @Override
  public String toString() {
    return "SignatureSeed[accessKeyId=%s, scope=%s]"
        .formatted(Text.quote(accessKeyId), Text.quote(scope));
  }
}

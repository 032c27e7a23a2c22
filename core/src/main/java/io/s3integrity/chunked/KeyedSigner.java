package io.s3integrity.chunked;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.s3integrity.internal.Codecs;
import io.s3integrity.internal.keys.SigV4aKeys;
import java.security.MessageDigest;
import java.security.interfaces.ECPublicKey;
import javax.crypto.Mac;
import org.jspecify.annotations.Nullable;

/** Makes and checks signatures, in lower-case hex, with the key of one request. */
final class KeyedSigner {
  private final @Nullable Mac hmac;
  private final @Nullable ECPublicKey ecdsaKey;

  KeyedSigner(SignatureSeed seed, boolean ecdsa) {
    hmac = ecdsa ? null : seed.key().newMac(seed.scope());
    ecdsaKey = ecdsa ? seed.key().ecdsaKey(seed.accessKeyId()) : null;
  }

  /** HMAC only. */
  String sign(String stringToSign) {
    return Codecs.toHex(requireNonNull(hmac).doFinal(stringToSign.getBytes(UTF_8)));
  }

  boolean isRight(String signature, String stringToSign) {
    ECPublicKey key = ecdsaKey;
    if (key == null) {
      return MessageDigest.isEqual(sign(stringToSign).getBytes(UTF_8), signature.getBytes(UTF_8));
    }
    return Codecs.fromHex(signature)
        .filter(der -> Codecs.toHex(der).equals(signature))
        .filter(der -> SigV4aKeys.verify(key, stringToSign.getBytes(UTF_8), der))
        .isPresent();
  }
}

package io.s3integrity.internal.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.interfaces.ECPublicKey;
import javax.crypto.Mac;

/** The keys that SigV4 and SigV4a derive from a secret, cached for the whole JVM. */
public final class DerivedKeys {
  private static final KeyCache<Hmac> SIGV4 = new KeyCache<>(DerivedKeys::deriveSigV4);
  private static final KeyCache<ECPublicKey> SIGV4A = new KeyCache<>(SigV4aKeys::derive);

  private DerivedKeys() {}

  public static Mac sigV4(String scope, String secret) {
    return SIGV4.get(scope, secret).newMac();
  }

  public static ECPublicKey sigV4a(String accessKeyId, String secret) {
    return SIGV4A.get(accessKeyId, secret);
  }

  private static Hmac deriveSigV4(String scope, String secret) {
    byte[] key = ("AWS4" + secret).getBytes(UTF_8);
    for (String step : scope.split("/", -1)) {
      key = Hmac.keyedBy(key).doFinal(step.getBytes(UTF_8));
    }
    return new Hmac(key);
  }
}

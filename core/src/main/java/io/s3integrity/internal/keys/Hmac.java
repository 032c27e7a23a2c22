package io.s3integrity.internal.keys;

import java.security.GeneralSecurityException;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** HMAC-SHA256, which every JVM has, with one key. Any thread may use it. */
public final class Hmac {
  private static final String ALGORITHM = "HmacSHA256";

  private final byte[] key;

  /** Never used itself. To copy it takes a fraction of the time of a new one. */
  private final Mac model;

  Hmac(byte[] key) {
    this.key = key;
    model = keyedBy(key);
    // This has the key's block hashed once, and not by each copy.
    model.update(new byte[0]);
  }

  Mac newMac() {
    try {
      return (Mac) model.clone();
    } catch (CloneNotSupportedException byThisProvider) {
      return keyedBy(key);
    }
  }

  public static Mac keyedBy(byte[] key) {
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(key, ALGORITHM));
      return mac;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("This JVM does not provide " + ALGORITHM, e);
    }
  }
}

package io.s3integrity.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.security.GeneralSecurityException;
import java.util.Base64;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Signs a text that a test spells out, with the JDK and the example secret of AWS's guide. */
public final class SigV2 {
  private SigV2() {}

  /** Takes text in which | stands for LF. */
  public static String signature(String text) {
    try {
      Mac mac = Mac.getInstance("HmacSHA1");
      mac.init(new SecretKeySpec(SigV4.SECRET.getBytes(ISO_8859_1), "HmacSHA1"));
      return Base64.getEncoder()
          .encodeToString(mac.doFinal(text.replace('|', '\n').getBytes(ISO_8859_1)));
    } catch (GeneralSecurityException e) {
      throw new AssertionError(e);
    }
  }
}

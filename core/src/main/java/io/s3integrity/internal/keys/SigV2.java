package io.s3integrity.internal.keys;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.internal.Codecs;
import java.security.MessageDigest;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;

/** S3's older signature, which is made with the secret itself. */
public final class SigV2 {
  /** Stands where SigV4 names a day and a region. No scope of SigV4's can look like it. */
  public static final String SCOPE = "sigv2";

  private SigV2() {}

  /** Takes text with a character for each byte, and compares in constant time. */
  public static boolean isRight(String signature, String secret, String stringToSign) {
    // The JDK refuses an empty key, which HMAC would pad to the same block as this one.
    byte[] key = secret.isEmpty() ? new byte[1] : secret.getBytes(UTF_8);
    byte[] hmac =
        new HmacUtils(HmacAlgorithms.HMAC_SHA_1, key).hmac(stringToSign.getBytes(ISO_8859_1));
    return stringToSign.chars().allMatch(c -> c <= 0xFF)
        && MessageDigest.isEqual(Codecs.toBase64(hmac).getBytes(UTF_8), signature.getBytes(UTF_8));
  }
}

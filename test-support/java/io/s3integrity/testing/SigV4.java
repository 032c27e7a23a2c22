package io.s3integrity.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import org.apache.commons.codec.binary.Hex;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;

/** Signs a canonical request that a test spells out, with the example keys of AWS's guide. */
public final class SigV4 {
  public static final String ACCESS_KEY = "AKIAIOSFODNN7EXAMPLE";
  public static final String SECRET = "wJalrXUtnFEMI/K7MDENG/bPxRfiCYEXAMPLEKEY";
  public static final String TIME = "20130524T000000Z";
  public static final String SCOPE = "20130524/us-east-1/s3/aws4_request";
  public static final Clock CLOCK =
      Clock.fixed(Instant.parse("2013-05-24T00:00:00Z"), ZoneOffset.UTC);

  private SigV4() {}

  /** Returns the value of the Authorization header. */
  public static String authorization(String canonical, String time) {
    String[] lines = canonical.split("\n", -1);
    return "AWS4-HMAC-SHA256 Credential=%s/%s, SignedHeaders=%s, Signature=%s"
        .formatted(ACCESS_KEY, SCOPE, lines[lines.length - 2], signature(canonical, time));
  }

  public static String signature(String canonical, String time) {
    return signature(canonical, time, SECRET, SCOPE);
  }

  public static String signature(String canonical, String time, String secret, String scope) {
    String hash = DigestUtils.sha256Hex(canonical.getBytes(ISO_8859_1));
    return sign(String.join("\n", "AWS4-HMAC-SHA256", time, scope, hash), secret, scope);
  }

  static String sign(String text, String secret, String scope) {
    byte[] key = ("AWS4" + secret).getBytes(UTF_8);
    for (String step : scope.split("/", -1)) {
      key = hmac(key, step);
    }
    return Hex.encodeHexString(hmac(key, text));
  }

  private static byte[] hmac(byte[] key, String text) {
    return new HmacUtils(HmacAlgorithms.HMAC_SHA_256, key).hmac(text);
  }
}

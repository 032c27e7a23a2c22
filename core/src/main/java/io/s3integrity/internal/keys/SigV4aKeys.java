package io.s3integrity.internal.keys;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.interfaces.ECPublicKey;
import java.security.spec.ECFieldFp;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.ECParameterSpec;
import java.security.spec.ECPoint;
import java.security.spec.ECPrivateKeySpec;
import java.security.spec.ECPublicKeySpec;
import java.security.spec.EllipticCurve;
import javax.crypto.KeyAgreement;
import javax.crypto.Mac;

/** SigV4a's P-256 keys: deriving them from a secret, and checking signatures with them. */
public final class SigV4aKeys {
  private static final String SIGNATURE = "SHA256withECDSA";
  private static final byte[] LABEL = "AWS4-ECDSA-P256-SHA256".getBytes(US_ASCII);
  private static final ECParameterSpec P256 = curve();

  private SigV4aKeys() {}

  public static boolean isP256(ECPublicKey key) {
    return key.getParams().getCurve().equals(P256.getCurve());
  }

  public static ECPublicKey derive(String accessKeyId, String secret) {
    try {
      var spec = new ECPrivateKeySpec(privateScalar(accessKeyId, secret), P256);
      return publicHalf(KeyFactory.getInstance("EC").generatePrivate(spec));
    } catch (GeneralSecurityException e) {
      throw unavailable(e);
    }
  }

  public static boolean verify(ECPublicKey key, byte[] message, byte[] derSignature) {
    if (!hasValuesInRange(derSignature)) {
      return false;
    }
    try {
      Signature verifier = Signature.getInstance(SIGNATURE);
      verifier.initVerify(key);
      verifier.update(message);
      return verifier.verify(derSignature);
    } catch (SignatureException notDer) {
      return false;
    } catch (GeneralSecurityException e) {
      throw unavailable(e);
    }
  }

  /**
   * Tells whether both numbers of a signature are from 1 to below the curve's order. Before 17.0.3
   * the JDK does not check, and takes two zeros for anyone's signature (CVE-2022-21449).
   */
  static boolean hasValuesInRange(byte[] der) {
    // The sequence has a tag and a length, and so has each number. The JDK checks the tags.
    int at = 2;
    for (int number = 0; number < 2; number++) {
      if (at + 2 > der.length
          || der[1] < 0
          || der[at + 1] <= 0
          || at + 2 + der[at + 1] > der.length) {
        return false;
      }
      var value = new BigInteger(der, at + 2, der[at + 1]);
      if (value.signum() <= 0 || value.compareTo(P256.getOrder()) >= 0) {
        return false;
      }
      at += 2 + der[at + 1];
    }
    return true;
  }

  private static BigInteger privateScalar(String accessKeyId, String secret) {
    Mac mac = Hmac.keyedBy(("AWS4A" + secret).getBytes(UTF_8));
    byte[] id = accessKeyId.getBytes(UTF_8);
    BigInteger highest = P256.getOrder().subtract(BigInteger.TWO);
    for (int counter = 1; ; counter++) {
      ByteBuffer input = ByteBuffer.allocate(LABEL.length + id.length + 10);
      input.putInt(1).put(LABEL).put((byte) 0).put(id).put((byte) counter).putInt(256);
      var candidate = new BigInteger(1, mac.doFinal(input.array()));
      if (candidate.compareTo(highest) <= 0) {
        return candidate.add(BigInteger.ONE);
      }
    }
  }

  /**
   * The JDK cannot be asked for the public half of a private key. Key agreement with the generator
   * gives its x without exposing the secret to variable-time arithmetic, and a trial signature
   * tells which of the two y values belongs to it.
   */
  private static ECPublicKey publicHalf(PrivateKey key) throws GeneralSecurityException {
    KeyAgreement agreement = KeyAgreement.getInstance("ECDH");
    agreement.init(key);
    agreement.doPhase(publicKey(P256.getGenerator()), true);
    var x = new BigInteger(1, agreement.generateSecret());

    EllipticCurve curve = P256.getCurve();
    BigInteger p = ((ECFieldFp) curve.getField()).getP();
    BigInteger ySquared = x.pow(3).add(curve.getA().multiply(x)).add(curve.getB()).mod(p);
    BigInteger y = ySquared.modPow(p.add(BigInteger.ONE).shiftRight(2), p);

    Signature signer = Signature.getInstance(SIGNATURE);
    signer.initSign(key);
    signer.update(LABEL);
    ECPublicKey candidate = publicKey(new ECPoint(x, y));
    return verify(candidate, LABEL, signer.sign())
        ? candidate
        : publicKey(new ECPoint(x, p.subtract(y)));
  }

  private static ECPublicKey publicKey(ECPoint point) throws GeneralSecurityException {
    return (ECPublicKey)
        KeyFactory.getInstance("EC").generatePublic(new ECPublicKeySpec(point, P256));
  }

  private static ECParameterSpec curve() {
    try {
      AlgorithmParameters parameters = AlgorithmParameters.getInstance("EC");
      parameters.init(new ECGenParameterSpec("secp256r1"));
      return parameters.getParameterSpec(ECParameterSpec.class);
    } catch (GeneralSecurityException e) {
      throw unavailable(e);
    }
  }

  private static IllegalStateException unavailable(GeneralSecurityException cause) {
    return new IllegalStateException("This JVM does not provide ECDSA on P-256", cause);
  }
}

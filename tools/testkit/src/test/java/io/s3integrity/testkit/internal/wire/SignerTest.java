package io.s3integrity.testkit.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.testing.Recording;
import java.math.BigInteger;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.Signature;
import java.security.spec.ECFieldFp;
import java.security.spec.ECPoint;
import java.security.spec.ECPrivateKeySpec;
import java.security.spec.ECPublicKeySpec;
import java.security.spec.EllipticCurve;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the signer to real clients' signatures. */
class SignerTest {
  static Stream<Recording> signedInAHeader() {
    return Recording.all().stream()
        .filter(each -> each.hasHeader("authorization") && each.hasHeader("x-amz-content-sha256"));
  }

  @ParameterizedTest
  @MethodSource("signedInAHeader")
  void signsWhatTheClientSigned(Recording recording) throws GeneralSecurityException {
    SortedMap<String, String> headers = new TreeMap<>();
    recording
        .headers()
        .forEach(
            line ->
                headers.merge(
                    line.getKey().toLowerCase(Locale.ROOT),
                    line.getValue(),
                    (a, b) -> a + "," + b));
    String authorization = headers.get("authorization");
    String signature = authorization.replaceAll(".*Signature=", "");
    headers
        .keySet()
        .retainAll(List.of(authorization.replaceAll(".*SignedHeaders=|,.*", "").split(";")));
    Instant time =
        Instant.from(
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmssX").parse(headers.get("x-amz-date")));
    boolean ecdsa = authorization.contains("ECDSA");
    var signer =
        new RequestSigner(
            Server.of(URI.create("http://" + headers.get("host")), "test", Recording.SECRET),
            time,
            ecdsa);

    if (ecdsa) {
      Signature verifier = Signature.getInstance("SHA256withECDSA");
      verifier.initVerify(publicKey(signer.privateKey()));
      verifier.update(
          signer.stringToSign(recording.method(), recording.target(), headers).getBytes(UTF_8));
      assertThat(verifier.verify(HexFormat.of().parseHex(signature))).isTrue();
    } else {
      assertThat(
              signer
                  .authorize(recording.method(), recording.target(), headers)
                  .get("authorization")
                  .replace(" ", ""))
          .isEqualTo(authorization.replace(" ", ""));
    }
  }

  private static PublicKey publicKey(ECPrivateKeySpec key) throws GeneralSecurityException {
    ECPoint generator = key.getParams().getGenerator();
    ECPoint point = generator;
    for (int bit = key.getS().bitLength() - 2; bit >= 0; bit--) {
      point = add(point, point, key.getParams().getCurve());
      point = key.getS().testBit(bit) ? add(point, generator, key.getParams().getCurve()) : point;
    }
    return KeyFactory.getInstance("EC").generatePublic(new ECPublicKeySpec(point, key.getParams()));
  }

  private static ECPoint add(ECPoint a, ECPoint b, EllipticCurve curve) {
    BigInteger p = ((ECFieldFp) curve.getField()).getP();
    BigInteger slope =
        a.equals(b)
            ? a.getAffineX()
                .pow(2)
                .multiply(BigInteger.valueOf(3))
                .add(curve.getA())
                .multiply(a.getAffineY().shiftLeft(1).modInverse(p))
            : b.getAffineY()
                .subtract(a.getAffineY())
                .multiply(b.getAffineX().subtract(a.getAffineX()).modInverse(p));
    BigInteger x = slope.pow(2).subtract(a.getAffineX()).subtract(b.getAffineX()).mod(p);
    return new ECPoint(
        x, slope.multiply(a.getAffineX().subtract(x)).subtract(a.getAffineY()).mod(p));
  }
}

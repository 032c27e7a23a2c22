package io.s3integrity.chunked;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.error.SignatureMismatchException;
import io.s3integrity.internal.keys.SigV4aKeys;
import io.s3integrity.testing.Bytes;
import io.s3integrity.verify.Expectations;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPairGenerator;
import java.security.interfaces.ECPublicKey;
import java.security.spec.ECPoint;
import java.security.spec.ECPublicKeySpec;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The worked examples of AWS's documentation, and a SigV4a body that aws-crt signed. */
class AwsSigningExamplesTest {
  private static final SigningKey SECRET =
      SigningKey.fromSecret("wJalrXUtnFEMI/K7MDENG/bPxRfiCYEXAMPLEKEY");
  private static final SigningKey DERIVED =
      SigningKey.fromDerivedKey(
          HexFormat.of()
              .parseHex("dbb893acc010964918f1fd433add87c70e8b0db6be30c1fbeafefa5ec6ba8378"));
  private static final String SCOPE = "20130524/us-east-1/s3/aws4_request";
  private static final byte[] PAYLOAD = Bytes.wire("a".repeat(66560));

  private static SignatureSeed seed(SigningKey key, String scope, String signature) {
    return new SignatureSeed(key, "AKIAIOSFODNN7EXAMPLE", "20130524T000000Z", scope, signature);
  }

  private static String chunks(String first, String second, String zero) {
    return "10000;chunk-signature=%s¦%s¦400;chunk-signature=%s¦%s¦0;chunk-signature=%s¦"
        .formatted(first, "a".repeat(65536), second, "a".repeat(1024), zero);
  }

  private static byte[] decode(byte[] wire, AwsChunkedFormat.Builder format) throws IOException {
    return AwsChunkedDecoder.open(Bytes.stream(wire), format.build(), Expectations.none())
        .readAllBytes();
  }

  @Test
  void signedChunks() throws IOException {
    byte[] wire =
        Bytes.wire(
            chunks(
                    "ad80c730a21e5b8d04586a2213dd63b9a0e99e0e2307b0ade35a65485a288648",
                    "0055627c9e194cb4542bae2aa5492e3c1575bbb81b612b7d234b86a503ef5497",
                    "b6c6ea8a5354eaf15b3cb7646744f4275b71ea724fed81ceb9323e279d449df9")
                + "¦");
    for (SigningKey key : List.of(SECRET, DERIVED)) {
      var seed =
          seed(key, SCOPE, "4f232c4386841ef735655705268965c44a0e4690baa4adea153f7db9fa80a0a9");

      assertThat(decode(wire, AwsChunkedFormat.builder(PayloadMode.STREAMING_HMAC).seed(seed)))
          .isEqualTo(PAYLOAD);
      assertThat(AwsChunkedEncoder.signed().encode(Bytes.stream(PAYLOAD), seed).readAllBytes())
          .isEqualTo(wire);
    }
    assertThat(AwsChunkedEncoder.signed().encodedLength(PAYLOAD.length)).isEqualTo(66824);
  }

  @Test
  void signedChunksAndTrailer() throws IOException {
    String wire =
        chunks(
                "b474d8862b1487a5145d686f57f013e54db672cee1c953b3010fb58501ef5aa2",
                "1c1344b170168f8e65b41376b44b20fe354e373826ccbbe2c1d40a8cae51e5c7",
                "2ca2aba2005185cf7159c6277faf83795951dd77a3a99e6e65d5c9f85863f992")
            + "x-amz-checksum-crc32c:sOO8/Q==¦x-amz-trailer-signature:d81f82fc3505edab99d459891051a732e8730629a2e4a59689829ca17fe2e435¦¦";
    var seed =
        seed(SECRET, SCOPE, "106e2a8a18243abcf37539882f36619c00e2dfc72633413f02d3b74544bfeb8e");
    var format =
        AwsChunkedFormat.builder(PayloadMode.STREAMING_HMAC_TRAILER)
            .seed(seed)
            .trailer("x-amz-checksum-crc32c");
    var encoder = AwsChunkedEncoder.signed().withTrailer(ChecksumAlgorithm.CRC32C);

    assertThat(decode(Bytes.wire(wire), format)).isEqualTo(PAYLOAD);
    assertThat(decode(Bytes.wire(wire.replace(":sOO8/Q==", ": sOO8/Q==\n")), format))
        .isEqualTo(PAYLOAD);
    assertThat(encoder.encode(Bytes.stream(PAYLOAD), seed).readAllBytes())
        .isEqualTo(Bytes.wire(wire));
    assertThat(encoder.encodedLength(PAYLOAD.length)).isEqualTo(66946);
  }

  @Test
  void sigV4a() throws Exception {
    String wire =
        "9;chunk-signature=304502204b7d814acd7c8e4ba2a844c62dda19093cfeff764d8d6a531d3622122398ffd0022100d7a171bc238c0cf1cad7eb2c54e9235e720251f1b24c5486ada21f6f00f0221d**¦123456789¦"
            + "0;chunk-signature=3046022100f1c988b063d498d1945b7c6f990a8075a71e714f38e9ebee64c399225928f1c1022100ac3067296656cbbe78f8333a7e67117ace6089352eb48e419fc76f5fdfca796a¦"
            + "x-amz-checksum-crc32:y/Q5Jg==¦"
            + "x-amz-trailer-signature:3045022100e58804d614481e52f8c5480b0583b597e80dcb6ad92b0794a0e190c8cfcaf65c02202499de5056468be0c2ec7b0af53be7db2e6d9bfedfe3b3806b99f6e6f082bb00**¦¦";
    var point =
        new ECPoint(
            new BigInteger("18b7d04643359f6ec270dcbab8dce6d169d66ddc9778c75cfb08dfdb701637ab", 16),
            new BigInteger("fa36b35e4fe67e3112261d2e17a956ef85b06e44712d2850bcd3c2161e9993f2", 16));
    var published =
        (ECPublicKey)
            KeyFactory.getInstance("EC")
                .generatePublic(new ECPublicKeySpec(point, randomKey(256).getParams()));

    for (SigningKey key : List.of(SECRET, SigningKey.fromPublicKey(published))) {
      var seed =
          seed(
              key,
              "20130524/s3/aws4_request",
              "304402203883478fbfd2c9d5acb6b98ae8f57cab6f4d519d4d1a636d1d4e0b9c964102a202205d2fdca8dfd8df79b3096f3dea1a81aab1140e1948d6151d8357a75029060fce");
      var format =
          AwsChunkedFormat.builder(PayloadMode.STREAMING_ECDSA_TRAILER)
              .seed(seed)
              .trailer("x-amz-checksum-crc32");

      assertThat(decode(Bytes.wire(wire), format)).isEqualTo(Bytes.wire("123456789"));
      for (String damaged :
          List.of(
              wire.replace("=3045", "=3145"),
              wire.replace("1d**", "1D**"),
              wire.replace("00**", "00***"),
              wire.replace("1d**", "1d*x"))) {
        assertThatThrownBy(() -> decode(Bytes.wire(damaged), format))
            .isInstanceOf(SignatureMismatchException.class);
      }
    }
  }

  @Test
  void aSignedModeNeedsAFittingKeyOrAnExplicitSkip() throws Exception {
    var ecdsa = AwsChunkedFormat.builder(PayloadMode.STREAMING_ECDSA);
    var hmac = AwsChunkedFormat.builder(PayloadMode.STREAMING_HMAC);
    SigningKey publicKey = SigningKey.fromPublicKey(randomKey(256));

    assertThatIllegalStateException().isThrownBy(ecdsa::build);
    assertThatIllegalArgumentException().isThrownBy(() -> ecdsa.seed(seed(DERIVED, SCOPE, "00")));
    assertThatIllegalArgumentException().isThrownBy(() -> hmac.seed(seed(publicKey, SCOPE, "00")));
    assertThatIllegalArgumentException().isThrownBy(() -> SigningKey.fromPublicKey(randomKey(384)));
    assertThatIllegalArgumentException().isThrownBy(() -> SigningKey.fromDerivedKey(new byte[31]));
    assertThat(
            decode(
                Bytes.wire("1;chunk-signature=x¦a¦0;chunk-signature=y¦¦"),
                hmac.withoutSignatureChecks()))
        .containsExactly('a');
  }

  @Test
  void secretsAreNotPrinted() {
    assertThat(SECRET + " " + seed(SECRET, SCOPE, "4f232c")).doesNotContain("wJalr", "4f232c");
  }

  private static ECPublicKey randomKey(int bits) throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(bits);
    return (ECPublicKey) generator.generateKeyPair().getPublic();
  }

  /** One key for each of the two square roots, computed by point multiplication in Python. */
  @ParameterizedTest
  @CsvSource({
    "a, 9b3c961942f370501c11716eb4a161c37a556d029fb68678fd12849d14a012d1",
    "b, 837390cc903ac7177f7f3ad67ff83ca4093778ccce2f0335732d740857509eed"
  })
  void derivesTheRightHalfOfThePublicKey(String secret, String y) {
    assertThat(SigV4aKeys.derive("id", secret).getW().getAffineY().toString(16)).isEqualTo(y);
  }
}

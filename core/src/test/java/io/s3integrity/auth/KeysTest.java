package io.s3integrity.auth;

import static io.s3integrity.auth.Head.AT_ITS_TIME;
import static io.s3integrity.auth.Head.HEADER_SIGNED;
import static io.s3integrity.auth.Head.KEYS;
import static io.s3integrity.auth.Head.PRESIGNED;
import static io.s3integrity.auth.Head.PRESIGNED_SIGV4A;
import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.testing.SigV4;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Looking keys up, and keeping secrets. */
class KeysTest {
  private static final Head WITH_TOKEN =
      Head.signedAs("/¦X-Amz-Security-Token: s3cr3t/+", "/", "", "x-amz-security-token:s3cr3t/+");

  @Test
  void aChangedSecretTakesEffectAtOnce() {
    for (Head head : List.of(HEADER_SIGNED, PRESIGNED_SIGV4A)) {
      assertThat(
              Stream.of(SigV4.SECRET, "changed", SigV4.SECRET)
                  .map(secret -> head.outcome(AT_ITS_TIME, KeyLookup.of(SigV4.ACCESS_KEY, secret))))
          .containsExactly("verified", "403 SignatureDoesNotMatch", "verified");
    }
  }

  @Test
  void aDerivedKeyServesOnlySigV4() {
    byte[] derived =
        HexFormat.of().parseHex("dbb893acc010964918f1fd433add87c70e8b0db6be30c1fbeafefa5ec6ba8378");
    KeyLookup keys = credential -> Optional.of(SigningKey.fromDerivedKey(derived));
    assertThat(HEADER_SIGNED.outcome(AT_ITS_TIME, keys)).isEqualTo("verified");
    assertThat(PRESIGNED_SIGV4A.outcome(AT_ITS_TIME, keys)).isEqualTo("403 InvalidAccessKeyId");
  }

  @Test
  void theLookupGetsTheTokenAndMayRefuseIt() throws IntegrityException {
    String query = "X-Amz-Security-Token=s3cr3t%2F%2B";
    for (Head head : List.of(WITH_TOKEN, Head.signedAs("/?" + query, "/", query))) {
      PendingSignature pending =
          AT_ITS_TIME.read(head.method(), head.target(), head.headers()).orElseThrow();
      var credential = new Credential(SigV4.ACCESS_KEY, Optional.of("s3cr3t/+"), SigV4.SCOPE);
      assertThat(pending.credential()).isEqualTo(credential);
      VerifiedSignature verified = pending.verify(KEYS.find(credential));
      assertThat(verified.credential()).isEqualTo(credential);
      assertThat(
              List.of(pending, verified, credential, verified.seed(), verified.seed().key())
                  .toString())
          .doesNotContain("s3cr3t", SigV4.SECRET, verified.seed().signature());
    }
    KeyLookup expired =
        credential -> {
          throw new RequestRefusedException(S3Error.of(400, "ExpiredToken", "Expired"));
        };
    assertThat(WITH_TOKEN.outcome(AT_ITS_TIME, expired)).isEqualTo("400 ExpiredToken");
    assertThat(WITH_TOKEN.change("GET /", "GET /?" + query).outcome())
        .isEqualTo("400 AuthorizationHeaderMalformed");
  }

  static Stream<Head> noRefusalShowsASecret() {
    String sseKey = "x-amz-server-side-encryption-customer-key";
    String sourceKey = "x-amz-copy-source-server-side-encryption-customer-key";
    return Stream.of(
        WITH_TOKEN.change("GET", "PUT"),
        WITH_TOKEN.change("x-amz-security-token;", ""),
        PRESIGNED.change("\\?", "?X-Amz-Security-Token=s3cr3t&"),
        PRESIGNED.change("\\?", "?X-Amz-Security-Token=s3cr3t%&"),
        PRESIGNED.plus(sseKey + ": s3cr3t"),
        PRESIGNED.plus("Authorization: Basic s3cr3t"),
        Head.signedAs("/¦" + sseKey + ": s3cr3t", "/a", "", sseKey + ":"),
        Head.signedAs("/¦" + sourceKey + ": s3cr3t", "/a", "", sourceKey + ":"),
        Head.signedAs("/¦Cookie: s3cr3t", "/a", "", "Cookie:"),
        HEADER_SIGNED.change("AWS4.*", "Bearer s3cr3t"),
        HEADER_SIGNED.change("AWS4.*", "s3cr3t"),
        HEADER_SIGNED.change("AWS4.*", "AWS key:s3cr3t"),
        HEADER_SIGNED.change("f0e8\\w+", "00"));
  }

  @ParameterizedTest
  @MethodSource
  void noRefusalShowsASecret(Head head) {
    IntegrityException refusal = head.refusal(AT_ITS_TIME);
    assertThat(refusal + refusal.toXml() + refusal.error())
        .doesNotContain("s3cr3t", "73 33 63 72 33 74", SigV4.SECRET, "f0e8bdb8");
  }

  @Test
  void aLogDoesNotGetTheSignatureOfARequestThatAProxyChanged() {
    assertThat(PRESIGNED.change("Host: ", "Host: proxied.").refusal(AT_ITS_TIME))
        .hasMessage("SignatureDoesNotMatch: the request's signature is wrong");
  }
}

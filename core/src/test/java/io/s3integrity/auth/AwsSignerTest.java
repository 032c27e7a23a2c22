package io.s3integrity.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.SignatureMismatchException;
import io.s3integrity.http.Headers;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import io.s3integrity.testing.SigV4;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Provide;
import software.amazon.awssdk.http.SdkHttpMethod;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4FamilyHttpSigner;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4FamilyHttpSigner.AuthLocation;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4HttpSigner;
import software.amazon.awssdk.http.auth.spi.signer.HttpSigner;
import software.amazon.awssdk.http.auth.spi.signer.SignRequest;
import software.amazon.awssdk.identity.spi.AwsCredentialsIdentity;
import software.amazon.awssdk.identity.spi.AwsSessionCredentialsIdentity;
import software.amazon.awssdk.utils.http.SdkHttpUtils;

/** Whatever the AWS SDK's signer signs, with the settings that its S3 client uses, verifies. */
class AwsSignerTest {
  private static final Arbitrary<String> TEXT =
      Arbitraries.of(
              "a", "Z", "0", "/", "//", ".", "..", " ", "  ", "\t", "+", "%", "%2F", "=", "&", "?",
              "#", ";", ",", ":", "*", "~", "-", "_", "\"", "'", "\\", "[", "ü", "日", "😀")
          .list()
          .ofMaxSize(6)
          .map(pieces -> String.join("", pieces))
          .withoutEdgeCases();

  @Provide
  Arbitrary<SdkHttpRequest> requests() {
    Arbitrary<List<String>> values = TEXT.list().ofMinSize(1).ofMaxSize(3);
    Arbitrary<String> headerNames =
        Arbitraries.of("x-amz-meta-a", "X-Amz-Meta-A-b", "x-amz-meta-a_b", "Content-Type", "Range");
    return Combinators.combine(
            Arbitraries.of(SdkHttpMethod.class),
            Arbitraries.of(443, 9000),
            TEXT,
            Arbitraries.maps(TEXT.filter(name -> !name.isEmpty()), values).ofMaxSize(4),
            Arbitraries.maps(headerNames, values).ofMaxSize(3))
        .as(
            (method, port, key, query, headers) ->
                SdkHttpRequest.builder()
                    .method(method)
                    .protocol("https")
                    .host("127.0.0.1")
                    .port(port)
                    .encodedPath("/bucket/" + SdkHttpUtils.urlEncodeIgnoreSlashes(key))
                    .rawQueryParameters(query)
                    .headers(headers)
                    .build())
        .withoutEdgeCases();
  }

  @Provide
  Arbitrary<String> texts() {
    return TEXT;
  }

  @SeededProperty
  void verifiesWhatItSigns(
      @ForAll("requests") SdkHttpRequest request,
      @ForAll AuthLocation location,
      @ForAll("texts") String secretText,
      @ForAll boolean temporary,
      @ForAll boolean escapesLittle)
      throws IntegrityException {
    // The SDK trims a secret.
    String secret = "<" + secretText + ">";
    Optional<String> token = Optional.of("a+b/c=").filter(unused -> temporary);
    SdkHttpRequest signed = sign(request, location, secret, token);
    String path = signed.encodedPath();
    String query = signed.encodedQueryParameters().orElse("");
    String target =
        escapesLittle
            ? (path + "?" + query.replace("%20", "+")).replaceAll("%2F", "/").replace("%2A", "*")
            : path + "?" + query;
    Headers headers =
        action ->
            signed.forEachHeader(
                (name, values) ->
                    values.forEach(
                        value -> action.accept(name, Bytes.text(value.getBytes(UTF_8)))));
    String method = signed.method().name();
    KeyLookup keys = KeyLookup.of("key", secret);
    assertThat(Head.AT_ITS_TIME.verify(method, target, headers, keys).orElseThrow().credential())
        .isEqualTo(new Credential("key", token, SigV4.SCOPE));
    assertThatThrownBy(() -> Head.AT_ITS_TIME.verify(method, "/" + target, headers, keys))
        .isInstanceOf(SignatureMismatchException.class);
  }

  private static SdkHttpRequest sign(
      SdkHttpRequest request, AuthLocation location, String secret, Optional<String> token) {
    AwsCredentialsIdentity identity =
        token.isPresent()
            ? AwsSessionCredentialsIdentity.create("key", secret, token.get())
            : AwsCredentialsIdentity.create("key", secret);
    var signing =
        SignRequest.builder(identity)
            .request(request)
            .putProperty(HttpSigner.SIGNING_CLOCK, SigV4.CLOCK)
            .putProperty(AwsV4HttpSigner.REGION_NAME, "us-east-1")
            .putProperty(AwsV4FamilyHttpSigner.SERVICE_SIGNING_NAME, "s3")
            .putProperty(AwsV4FamilyHttpSigner.DOUBLE_URL_ENCODE, false)
            .putProperty(AwsV4FamilyHttpSigner.NORMALIZE_PATH, false)
            .putProperty(AwsV4FamilyHttpSigner.PAYLOAD_SIGNING_ENABLED, false)
            .putProperty(AwsV4FamilyHttpSigner.AUTH_LOCATION, location);
    if (location == AuthLocation.QUERY_STRING) {
      signing.putProperty(AwsV4FamilyHttpSigner.EXPIRATION_DURATION, Duration.ofHours(1));
    }
    return AwsV4HttpSigner.create().sign(signing.build()).request();
  }
}

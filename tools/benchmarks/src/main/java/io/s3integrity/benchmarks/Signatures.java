package io.s3integrity.benchmarks;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.auth.VerifiedSignature;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import java.util.Optional;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import software.amazon.awssdk.http.SdkHttpMethod;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4FamilyHttpSigner;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4HttpSigner;
import software.amazon.awssdk.http.auth.spi.signer.SignRequest;
import software.amazon.awssdk.identity.spi.AwsCredentialsIdentity;

/** The head of a PutObject, which the AWS SDK signs and we verify. Both sides cache their key. */
@State(Scope.Thread)
public class Signatures {
  private static final String SECRET = "wJalrXUtnFEMI/K7MDENG/bPxRfiCYEXAMPLEKEY";
  private static final KeyLookup KEYS = credential -> Optional.of(SigningKey.fromSecret(SECRET));

  private final RequestAuthenticator authenticator = RequestAuthenticator.create();
  private final AwsV4HttpSigner signer = AwsV4HttpSigner.create();
  private final SignRequest<AwsCredentialsIdentity> unsigned =
      SignRequest.builder(AwsCredentialsIdentity.create("AKIAIOSFODNN7EXAMPLE", SECRET))
          .request(
              SdkHttpRequest.builder()
                  .method(SdkHttpMethod.PUT)
                  .protocol("https")
                  .host("localhost")
                  .encodedPath("/bucket/photos/2026/summer%20day.jpg")
                  .putHeader("Content-Length", "15360")
                  .putHeader("Content-Type", "image/jpeg")
                  .putHeader("User-Agent", "aws-sdk-java")
                  .putHeader("amz-sdk-invocation-id", "7f2c1d9e-5b3a-4c68-9e0f-1a2b3c4d5e6f")
                  .putHeader("amz-sdk-request", "attempt=1; max=4")
                  .putHeader("x-amz-checksum-crc32", "NhCmhg==")
                  .putHeader("x-amz-sdk-checksum-algorithm", "CRC32")
                  .build())
          .putProperty(AwsV4HttpSigner.REGION_NAME, "us-east-1")
          .putProperty(AwsV4FamilyHttpSigner.SERVICE_SIGNING_NAME, "s3")
          .putProperty(AwsV4FamilyHttpSigner.DOUBLE_URL_ENCODE, false)
          .putProperty(AwsV4FamilyHttpSigner.NORMALIZE_PATH, false)
          .putProperty(AwsV4FamilyHttpSigner.PAYLOAD_SIGNING_ENABLED, false)
          .build();
  private final SdkHttpRequest signed = signer.sign(unsigned).request();
  private final Headers headers = Headers.ofLists(signed.headers());

  @Benchmark
  public VerifiedSignature verify() throws IntegrityException {
    return authenticator.verify("PUT", signed.encodedPath(), headers, KEYS).orElseThrow();
  }

  @Benchmark
  public SdkHttpRequest signWithSdk() {
    return signer.sign(unsigned).request();
  }
}

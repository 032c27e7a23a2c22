package io.s3integrity.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.minio.GetObjectArgs;
import io.minio.MinioClient;
import io.minio.PutObjectArgs;
import io.minio.errors.ErrorResponseException;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.AwsRequestOverrideConfiguration;
import software.amazon.awssdk.core.async.AsyncRequestBody;
import software.amazon.awssdk.core.async.AsyncResponseTransformer;
import software.amazon.awssdk.core.interceptor.Context;
import software.amazon.awssdk.core.interceptor.ExecutionAttributes;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3AsyncClient;
import software.amazon.awssdk.services.s3.S3BaseClientBuilder;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.S3Exception;
import software.amazon.awssdk.services.s3.model.S3Object;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

/** Real clients against the packaged {@code serve --authenticate}. */
class AuthenticatedServeIT {
  private static final String SECRET = "a/secret+";
  private static final String KEY = "ü +=&%2F*~/a b";
  private static final byte[] SMALL = Bytes.random(300_000, 1);
  private static final byte[] IN_PARTS = Bytes.random(11 << 20, 2);

  private static Process process;
  private static URI endpoint;

  @BeforeAll
  static void start(@TempDir Path directory) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    process =
        new ProcessBuilder(
                java,
                "-jar",
                "target/s3integrity.jar",
                "serve",
                "--port=0",
                "--dir=" + directory,
                "--authenticate",
                "--access-key=key",
                "--secret-key=" + SECRET)
            .start();
    endpoint = URI.create(process.inputReader().readLine().replace("listening on ", ""));
    try (var s3 = local(S3Client.builder(), "key", SECRET)) {
      s3.createBucket(b -> b.bucket("bucket"));
    }
  }

  @AfterAll
  static void kill() throws InterruptedException {
    process.destroyForcibly().waitFor();
  }

  @Test
  void theSyncClient() {
    String key = "sync//" + KEY;
    try (var s3 = local(S3Client.builder(), "key", SECRET)) {
      s3.putObject(
          b -> b.bucket("bucket").key(key).metadata(Map.of("a", "two  blanks")),
          RequestBody.fromBytes(SMALL));
      assertThat(s3.getObjectAsBytes(b -> b.bucket("bucket").key(key)).asByteArray())
          .isEqualTo(SMALL);
      assertThat(s3.listObjectsV2(b -> b.bucket("bucket").prefix(key)).contents())
          .extracting(S3Object::key)
          .containsExactly(key);
    }
  }

  @ParameterizedTest
  @CsvSource({"key, wrong, SignatureDoesNotMatch", "other, " + SECRET + ", InvalidAccessKeyId"})
  void theSdkIsRefusedWithOtherCredentials(String accessKey, String secret, String code) {
    try (var sync = local(S3Client.builder(), accessKey, secret);
        var async = local(S3AsyncClient.builder(), accessKey, secret)) {
      assertThatThrownBy(
              () -> sync.putObject(b -> b.bucket("bucket").key("k"), RequestBody.fromBytes(SMALL)))
          .satisfies(e -> assertForbidden(e, code));
      assertThatThrownBy(
              async.putObject(b -> b.bucket("bucket").key("k"), AsyncRequestBody.fromBytes(SMALL))
                  ::join)
          .satisfies(e -> assertForbidden(e.getCause(), code));
    }
  }

  @Test
  void theSdkOnItsDefaultsPutsTheBucketIntoTheHostName() {
    URI named = URI.create("http://localhost:" + endpoint.getPort());
    Set<String> hosts = ConcurrentHashMap.newKeySet();
    ExecutionInterceptor noteHost =
        new ExecutionInterceptor() {
          @Override
          public void beforeTransmission(
              Context.BeforeTransmission context, ExecutionAttributes attributes) {
            hosts.add(context.httpRequest().host());
          }
        };
    try (var s3 =
            S3AsyncClient.builder()
                .multipartEnabled(true)
                .overrideConfiguration(b -> b.addExecutionInterceptor(noteHost))
                .endpointOverride(named)
                .region(Region.US_EAST_1)
                .credentialsProvider(credentials("key", SECRET))
                .build();
        var inPathStyle = local(S3Client.builder(), "key", SECRET)) {
      for (byte[] content : List.of(SMALL, IN_PARTS)) {
        String key = content == SMALL ? "key" : "hosted/" + KEY;
        var put =
            s3.putObject(b -> b.bucket("bucket").key(key), AsyncRequestBody.fromBytes(content));
        assertThat(put.join().eTag().contains("-")).isEqualTo(content == IN_PARTS);
        var got =
            s3.getObject(b -> b.bucket("bucket").key(key), AsyncResponseTransformer.toBytes());
        assertThat(got.join().asByteArray()).isEqualTo(content);
        assertThat(inPathStyle.getObjectAsBytes(b -> b.bucket("bucket").key(key)).asByteArray())
            .isEqualTo(content);
      }
    }
    assertThat(hosts).containsExactly("bucket.localhost");
  }

  @Test
  void aPresignedUrlCanHaveTheCallersOwnParameterAndOverrides() throws IOException {
    try (var presigner = presigner(SECRET)) {
      Duration minute = Duration.ofMinutes(1);
      Consumer<AwsRequestOverrideConfiguration.Builder> own =
          b -> b.putRawQueryParameter("customer", "7");
      URL put =
          presigner
              .presignPutObject(
                  b ->
                      b.signatureDuration(minute)
                          .putObjectRequest(
                              r -> r.bucket("bucket").key("own").overrideConfiguration(own)))
              .url();
      URL get =
          presigner
              .presignGetObject(
                  b ->
                      b.signatureDuration(minute)
                          .getObjectRequest(
                              r ->
                                  r.bucket("bucket")
                                      .key("own")
                                      .responseContentType("text/x")
                                      .overrideConfiguration(own)))
              .url();
      assertThat(List.of(put.getQuery(), get.getQuery()))
          .allMatch(query -> query.contains("customer=7"));

      for (String request :
          List.of(
              "PUT " + put.getFile() + " HTTP/1.1¦Content-Length: 5¦@¦¦hello",
              "GET " + get.getFile() + " HTTP/1.1¦@¦¦")) {
        try (var client = new Client(endpoint)) {
          Client.Response response =
              client
                  .write(Bytes.wire(request.replace("@", "Host: " + endpoint.getAuthority())))
                  .read();
          assertThat(response.status()).isEqualTo(200);
          assertThat(response.headers().get("content-type"))
              .isEqualTo(request.startsWith("GET") ? "text/x" : null);
        }
      }
    }
  }

  @Test
  void theAsyncClient() {
    String key = "async/" + KEY;
    try (var s3 = local(S3AsyncClient.builder().multipartEnabled(true), "key", SECRET)) {
      s3.putObject(b -> b.bucket("bucket").key(key), AsyncRequestBody.fromBytes(IN_PARTS)).join();
      var got = s3.getObject(b -> b.bucket("bucket").key(key), AsyncResponseTransformer.toBytes());
      assertThat(got.join().asByteArray()).isEqualTo(IN_PARTS);
    }
  }

  @ParameterizedTest
  @CsvSource({SECRET + ", 200", "wrong, 403 SignatureDoesNotMatch"})
  void presignedUrls(String secret, String outcome) throws IOException {
    try (var presigner = presigner(secret)) {
      Duration minute = Duration.ofMinutes(1);
      URL put =
          presigner
              .presignPutObject(
                  b ->
                      b.signatureDuration(minute)
                          .putObjectRequest(r -> r.bucket("bucket").key(KEY)))
              .url();
      URL get =
          presigner
              .presignGetObject(
                  b ->
                      b.signatureDuration(minute)
                          .getObjectRequest(r -> r.bucket("bucket").key(KEY)))
              .url();
      assertThat(List.of(send("PUT", put, "hello").outcome(), send("GET", get, "").outcome()))
          .containsOnly(outcome);
      assertThat(send("DELETE", get, "").outcome()).isEqualTo("403 SignatureDoesNotMatch");
    }
  }

  @Test
  void minioJava() throws Exception {
    try (var minio = minio(SECRET);
        var stranger = minio("wrong")) {
      minio.putObject(minioPut(IN_PARTS));
      assertThatThrownBy(() -> stranger.putObject(minioPut(SMALL)))
          .isInstanceOfSatisfying(
              ErrorResponseException.class, e -> assertThat(e.response().code()).isEqualTo(403));
      try (InputStream got =
          minio.getObject(
              GetObjectArgs.builder().bucket("bucket").object("minio/" + KEY).build())) {
        assertThat(got.readAllBytes()).isEqualTo(IN_PARTS);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GET /",
        "PUT /other",
        "GET /bucket",
        "DELETE /bucket",
        "PUT /bucket/k",
        "GET /bucket/k",
        "POST /bucket/k?uploads",
        "POST /bucket?delete",
        "GET /missing?acl",
        "OPTIONS *"
      })
  void noRouteIsOpenToAnonymousRequests(String line) throws IOException {
    assertThat(Client.call(endpoint, line, new byte[0]).outcome()).isEqualTo("403 AccessDenied");
  }

  private static Client.Response send(String method, URL url, String body) throws IOException {
    try (var client = new Client(endpoint)) {
      String request = "%s %s HTTP/1.1¦Host: %s¦Content-Length: %d¦¦%s";
      return client
          .write(
              Bytes.wire(
                  request.formatted(
                      method, url.getFile(), url.getAuthority(), body.length(), body)))
          .read();
    }
  }

  private static void assertForbidden(Throwable thrown, String code) {
    assertThat(thrown)
        .isInstanceOfSatisfying(
            S3Exception.class,
            e ->
                assertThat(e.statusCode() + e.awsErrorDetails().errorCode()).isEqualTo(403 + code));
  }

  private static PutObjectArgs minioPut(byte[] content) {
    return PutObjectArgs.builder().bucket("bucket").object("minio/" + KEY).stream(
            Bytes.stream(content), (long) content.length, null)
        .build();
  }

  private static MinioClient minio(String secret) {
    return MinioClient.builder()
        .endpoint(endpoint.toString())
        .region("us-east-1")
        .credentials("key", secret)
        .build();
  }

  private static StaticCredentialsProvider credentials(String accessKey, String secret) {
    return StaticCredentialsProvider.create(AwsBasicCredentials.create(accessKey, secret));
  }

  private static <B extends S3BaseClientBuilder<B, C>, C> C local(
      B builder, String accessKey, String secret) {
    return builder
        .endpointOverride(endpoint)
        .region(Region.EU_WEST_1)
        .credentialsProvider(credentials(accessKey, secret))
        .build();
  }

  private static S3Presigner presigner(String secret) {
    return S3Presigner.builder()
        .endpointOverride(endpoint)
        .region(Region.US_EAST_1)
        .credentialsProvider(credentials("key", secret))
        .build();
  }
}

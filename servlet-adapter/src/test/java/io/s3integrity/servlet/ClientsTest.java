package io.s3integrity.servlet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SigV4;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.async.AsyncRequestBody;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3AsyncClient;
import software.amazon.awssdk.services.s3.S3BaseClientBuilder;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** The AWS SDK on its defaults, and the JDK's client over HTTP/2. */
class ClientsTest extends OnEachContainer {
  private static final KeyLookup KEYS = KeyLookup.of(SigV4.ACCESS_KEY, SigV4.SECRET);
  private static final byte[] CONTENT = Bytes.random(1_000_000, 1);

  private final List<String> seen = new CopyOnWriteArrayList<>();

  private static void authenticate(RequestAuthenticator authenticator) {
    APP.filter =
        IntegrityFilter.builder(UploadPolicy.compatible())
            .authenticate(authenticator, KEYS)
            .build();
  }

  @Test
  void theSdkUploads() {
    authenticate(RequestAuthenticator.create());
    APP.servlet =
        (request, response) -> {
          seen.add(IntegrityFilter.signer(request).orElseThrow().accessKeyId());
          stored.add(request.getInputStream().readAllBytes());
          IntegrityFilter.responseHeaders(request).forEach(response::setHeader);
        };
    try (var sync = local(S3Client.builder(), SigV4.SECRET);
        var async = local(S3AsyncClient.builder(), SigV4.SECRET);
        var stranger = local(S3Client.builder(), "wrong")) {
      sync.putObject(b -> b.bucket("bucket").key("ü k+"), RequestBody.fromBytes(CONTENT));
      sync.putObject(b -> b.bucket("bucket").key("k"), RequestBody.fromString("hello"));
      sync.putObject(b -> b.bucket("bucket").key("k"), RequestBody.empty());
      async.putObject(b -> b.bucket("bucket").key("k"), AsyncRequestBody.fromBytes(CONTENT)).join();
      assertThatThrownBy(
              () -> stranger.putObject(b -> b.bucket("b").key("k"), RequestBody.fromBytes(CONTENT)))
          .isInstanceOfSatisfying(
              S3Exception.class, e -> assertThat(e.statusCode()).isEqualTo(403));
    }
    assertThat(stored).containsExactly(CONTENT, Bytes.wire("hello"), new byte[0], CONTENT);
    assertThat(seen).containsOnly(SigV4.ACCESS_KEY);
  }

  @ParameterizedTest
  @EnumSource(names = {"BLOCKING", "LISTENING"})
  void http2NeedsNoLengthAndSignsItsAuthority(Style style) throws Exception {
    authenticate(RequestAuthenticator.create().withClock(SigV4.CLOCK).withAnonymousAllowed());
    HttpClient http = HttpClient.newHttpClient();
    http.send(HttpRequest.newBuilder(endpoint()).build(), HttpResponse.BodyHandlers.discarding());
    stored.clear();
    APP.servlet = style.storingIn(stored::add);
    assertThat(List.of(stream(http, "hello"), stream(http, "jello"), stream(http, "")))
        .containsExactly("HTTP_2 200", "HTTP_2 400", "HTTP_2 400");
    assertThat(storedTexts()).containsExactly("hello");
  }

  private static String stream(HttpClient http, String body)
      throws IOException, InterruptedException {
    String canonical =
        "PUT\n/b/k\n\nhost:%s\nx-amz-checksum-crc32:NhCmhg==\nx-amz-date:%s\n\nhost;x-amz-checksum-crc32;x-amz-date\nUNSIGNED-PAYLOAD"
            .formatted(endpoint().getAuthority(), SigV4.TIME);
    HttpRequest request =
        HttpRequest.newBuilder(endpoint().resolve("/b/k"))
            .header("x-amz-checksum-crc32", "NhCmhg==")
            .header("x-amz-content-sha256", "UNSIGNED-PAYLOAD")
            .header("x-amz-date", SigV4.TIME)
            .header("Authorization", SigV4.authorization(canonical, SigV4.TIME))
            .PUT(HttpRequest.BodyPublishers.ofInputStream(() -> Bytes.stream(Bytes.wire(body))))
            .build();
    HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
    return response.version() + " " + response.statusCode();
  }

  private static <B extends S3BaseClientBuilder<B, C>, C> C local(B builder, String secret) {
    return builder
        .endpointOverride(endpoint())
        .region(Region.US_EAST_1)
        .credentialsProvider(
            StaticCredentialsProvider.create(AwsBasicCredentials.create(SigV4.ACCESS_KEY, secret)))
        .build();
  }
}

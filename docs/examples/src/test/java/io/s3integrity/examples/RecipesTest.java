package io.s3integrity.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.S3Gate;
import io.s3integrity.testing.Await;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import io.s3integrity.testing.Recording;
import io.s3integrity.testing.SigV4;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the manual's complete servers. */
@ParameterizedClass
@ValueSource(strings = {"Spring MVC", "Vert.x", "WebFlux"})
@Timeout(120)
class RecipesTest {
  /** Recordings are old, and one is anonymous. */
  private static final S3Gate GATE =
      S3Gate.authenticating(
          RequestAuthenticator.create().withoutClockChecks().withAnonymousAllowed(),
          KeyLookup.of("test", Recording.SECRET));

  private static final List<String> UNVERIFIABLE =
      List.of("curl-sigv4-no-content-sha256.http", "boto3-sigv2-content-md5.http");

  /** On their defaults these frameworks refuse a repeated length. */
  private static final String REPEATED_LENGTH = "rclone-presigned-content-md5.http";

  private static final String NO_LENGTH = "curl-sigv4-unsigned-http-chunked.http";

  @TempDir static Path directory;
  private static URI endpoint;
  private static AutoCloseable server;

  @Parameter String framework;

  @BeforeParameterizedClassInvocation
  static void start(String framework) {
    Object port =
        switch (framework) {
          case "Spring MVC" -> {
            var spring = SpringServer.start(0, directory, GATE);
            server = spring;
            yield spring.getEnvironment().getProperty("local.server.port");
          }
          case "Vert.x" -> {
            Vertx vertx = Vertx.vertx();
            server = () -> vertx.close().await();
            yield new VertxServer(vertx, directory, GATE).start(0).await().actualPort();
          }
          default -> {
            var netty = new WebFluxServer(directory, GATE).start(0);
            server = netty::disposeNow;
            yield netty.port();
          }
        };
    endpoint = URI.create("http://127.0.0.1:" + port);
  }

  @AfterParameterizedClassInvocation
  static void stop() throws Exception {
    server.close();
  }

  @AfterEach
  void deleteObjects() throws IOException {
    for (Path file : files()) {
      Files.delete(file);
    }
  }

  @Test
  void storesEachRecordedObjectAndNoDamagedFormOfIt() throws IOException {
    for (Recording upload : Recording.all()) {
      if (framework.equals("WebFlux") && upload.name().equals(NO_LENGTH)) {
        // It expects 100 Continue, so it sends no body to a server that refuses its head.
        String head = Bytes.text(upload.bytes()).split("(?<=\r\n\r\n)", 2)[0];
        assertThat(send(Bytes.wire(head)).outcome()).isEqualTo("411 MissingContentLength");
      } else if (UNVERIFIABLE.contains(upload.name())) {
        assertThat(send(upload.bytes()).outcome()).isEqualTo("400 InvalidRequest");
      } else if (upload.operation().equals("PutObject") && !upload.name().equals(REPEATED_LENGTH)) {
        for (byte[] damaged : upload.damagedBodies().values()) {
          assertThat(send(upload.withBody(damaged)).outcome())
              .as(upload.name())
              .matches("40[03] \\w+");
        }
        assertThat(files()).as(upload.name()).isEmpty();
        assertThat(send(upload.bytes()).headers())
            .containsEntry("etag", '"' + upload.md5Hex() + '"');
        assertThat(storedMd5s()).containsExactly(upload.md5Hex());
        deleteObjects();
      }
    }
  }

  @Test
  void storesNothingUnderAWrongSignature() throws IOException {
    byte[] signed = Recording.named("js3-buffer-hex-header-crc32").bytes();
    byte[] forAnotherBucket = Bytes.flip(signed, "PUT /b".length());

    assertThat(send(forAnotherBucket).outcome()).isEqualTo("403 SignatureDoesNotMatch");
    assertThat(files()).isEmpty();
  }

  @Test
  void verifiesASignatureOverHttp2() throws Exception {
    HttpClient http = HttpClient.newHttpClient();
    http.send(HttpRequest.newBuilder(endpoint).build(), HttpResponse.BodyHandlers.discarding());
    HttpRequest.Builder put =
        HttpRequest.newBuilder(endpoint.resolve("/b/k"))
            .PUT(HttpRequest.BodyPublishers.ofString("hello"));
    String canonical =
        "PUT\n/b/k\n\nhost:%s\nx-amz-checksum-crc32:NhCmhg==\nx-amz-date:%s\n\nhost;x-amz-checksum-crc32;x-amz-date\nUNSIGNED-PAYLOAD"
            .formatted(endpoint.getAuthority(), SigV4.TIME);
    put.header("x-amz-content-sha256", "UNSIGNED-PAYLOAD")
        .header("x-amz-checksum-crc32", "NhCmhg==")
        .header("x-amz-date", SigV4.TIME)
        .header(
            "Authorization",
            "AWS4-HMAC-SHA256 Credential=test/%s, SignedHeaders=host;x-amz-checksum-crc32;x-amz-date, Signature=%s"
                .formatted(
                    SigV4.SCOPE,
                    SigV4.signature(canonical, SigV4.TIME, Recording.SECRET, SigV4.SCOPE)));

    HttpResponse<String> response = http.send(put.build(), HttpResponse.BodyHandlers.ofString());

    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    put.PUT(HttpRequest.BodyPublishers.ofString("jello"));
    assertThat(http.send(put.build(), HttpResponse.BodyHandlers.ofString()).body())
        .contains("BadDigest");
    // The others speak HTTP/2 only if they are set up for it.
    assertThat(response.version() == HttpClient.Version.HTTP_2)
        .isEqualTo(framework.equals("Vert.x"));
  }

  @Test
  void storesALargeObjectOfAnyTypeThatOtherCallsLeaveAlone() throws IOException {
    byte[] large = Bytes.random(20 << 20, 1);
    for (String type :
        List.of("application/x-www-form-urlencoded", "multipart/form-data; boundary=b")) {
      assertThat(Client.call(endpoint, "PUT /b/k", large, "Content-Type: " + type).status())
          .isEqualTo(200);
      assertThat(storedMd5s()).containsExactly(DigestUtils.md5Hex(large));
    }
    assertThat(Client.call(endpoint, "PUT /b/k?tagging", Bytes.wire("<Tagging/>")).outcome())
        .isEqualTo("501 NotImplemented");
    assertThat(Client.call(endpoint, "PUT /b/k", large, "Content-MD5: x").outcome())
        .isEqualTo("400 InvalidDigest");
    assertThat(storedMd5s()).containsExactly(DigestUtils.md5Hex(large));
  }

  @Test
  void letsAClientThatIsStillSendingReadTheErrorOfAnEarlyChunk() throws IOException {
    String mode = "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER";
    // After an error, Tomcat reads no more from a client that expects 100 Continue.
    String expect = framework.equals("Spring MVC") ? "Accept: */*" : "Expect: 100-continue";
    assertThat(Client.call(endpoint, "PUT /b/k", new byte[20 << 20], mode, expect).outcome())
        .isEqualTo("400 IncompleteBody");
    assertThat(files()).isEmpty();
  }

  @Test
  void takesTwoSpellingsOfAKeyForOneObject() throws IOException {
    Client.call(endpoint, "PUT /b/x%3Dy", Bytes.wire("older"));
    Client.call(endpoint, "PUT /b/x=y", Bytes.wire("newer"));
    assertThat(Client.call(endpoint, "PUT /b/x%3", Bytes.wire("broken")).status())
        .isGreaterThan(399);
    assertThat(storedMd5s()).containsExactly(DigestUtils.md5Hex("newer"));
  }

  @Test
  void takesTwoKeysForTwoObjects() throws IOException {
    for (String key : List.of("%FF", "%FE")) {
      assertThat(Client.call(endpoint, "PUT /b/" + key, Bytes.wire(key)).status()).isEqualTo(400);
    }
    List<String> keys = List.of("a", "/a", "a/", "a//", "a+", "a%20");
    for (String key : keys) {
      assertThat(Client.call(endpoint, "PUT /b/" + key, Bytes.wire(key)).status()).isEqualTo(200);
    }
    assertThat(storedMd5s())
        .containsExactlyInAnyOrderElementsOf(keys.stream().map(DigestUtils::md5Hex).toList());
  }

  @Test
  void storesNoBucketNoConditionalWriteAndNoAppend() throws IOException {
    assertThat(
            List.of(
                Client.call(endpoint, "PUT /bucket", new byte[0]),
                Client.call(endpoint, "PUT /bucket/", Bytes.wire("<CreateBucketConfiguration/>")),
                Client.call(endpoint, "PUT /b/k", new byte[1], "If-None-Match: *"),
                Client.call(endpoint, "PUT /b/k", new byte[1], "x-amz-write-offset-bytes: 3")))
        .map(Client.Response::outcome)
        .containsOnly("501 NotImplemented");
    assertThat(files()).isEmpty();
  }

  @Test
  void asksForTheBodyAndKeepsNothingOfOneThatIsCutOff() throws Exception {
    String mode =
        framework.equals("WebFlux")
            ? "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER¦"
            : "";
    for (String end : List.of("", "zz¦")) {
      try (var client = new Client(endpoint)) {
        client.write(
            Bytes.wire(
                "PUT /b/k HTTP/1.1¦Host: h¦Transfer-Encoding: chunked¦Expect: 100-continue¦"
                    + mode
                    + "¦"));
        assertThat(client.readHead().status()).isEqualTo(100);
        client.write(Bytes.wire("8¦5¦hello¦"));
        Await.until(() -> !files().isEmpty());
        client.write(Bytes.wire(end));
      }
      Await.until(() -> files().isEmpty());
    }
  }

  private static Client.Response send(byte[] request) throws IOException {
    try (var client = new Client(endpoint)) {
      return client.write(request).read();
    }
  }

  private static List<String> storedMd5s() throws IOException {
    List<String> md5s = new ArrayList<>();
    for (Path file : files()) {
      md5s.add(DigestUtils.md5Hex(Files.readAllBytes(file)));
    }
    return md5s;
  }

  private static List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.toList();
    }
  }
}

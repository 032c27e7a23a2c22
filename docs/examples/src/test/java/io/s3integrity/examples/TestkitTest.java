package io.s3integrity.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.server.ExampleServer;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testkit.Algorithm;
import io.s3integrity.testkit.ContractReport;
import io.s3integrity.testkit.DamagedUpload;
import io.s3integrity.testkit.Endpoint;
import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.Mode;
import io.s3integrity.testkit.S3Arbitraries;
import io.s3integrity.testkit.S3Contract;
import io.s3integrity.testkit.SignedRequest;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

class TestkitTest {
  private static final UploadPolicy POLICY =
      UploadPolicy.compatible().withSigningKey(SigningKey.fromSecret("testsecret"));

  private ExampleServer server;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    server = ExampleServer.start(0, directory, POLICY, Duration.ofMinutes(2));
  }

  @AfterEach
  void stop() throws IOException {
    server.close();
  }

  @TestFactory
  Stream<DynamicTest> keepsUploadsIntact() {
    URI address = server.endpoint();
    return S3Contract.of(Endpoint.of(address, "test", "testsecret"))
        .without(Feature.MULTIPART, Algorithm.XXHASH3)
        .without(Mode.STREAMING_ECDSA, Mode.STREAMING_ECDSA_TRAILER)
        .tests();
  }

  @Test
  void checksContentMd5() throws IOException {
    var contract = S3Contract.of(Endpoint.of(server.endpoint(), "test", "testsecret")).withTries(1);
    ContractReport report = contract.only("Content-MD5").run(soFar -> {});
    assertFalse(report.hasFailures(), report::toString);
  }

  @Provide
  Arbitrary<DamagedUpload> damaged() {
    return S3Arbitraries.damagedUploads();
  }

  @Property(seed = "1")
  void refusesDamage(@ForAll("damaged") DamagedUpload upload) throws IOException {
    var endpoint = Endpoint.of(URI.create("http://127.0.0.1"), "test", "testsecret");
    SignedRequest request = upload.toRequest(endpoint, "/bucket/key");
    assertThat(errorCodeOfMyServer(request.headers(), request.body())).contains(upload.code());
  }

  private static Optional<String> errorCodeOfMyServer(Map<String, String> headers, byte[] wire)
      throws IOException {
    try (var body =
        UploadRequest.parse("PUT", "/b/k", Headers.of(headers), POLICY).open(Bytes.stream(wire))) {
      body.readAllBytes();
      return Optional.empty();
    } catch (IntegrityException e) {
      return Optional.of(e.code());
    }
  }
}

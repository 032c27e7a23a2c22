package io.s3integrity.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.server.ExampleServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

class ExampleServerTest {
  @TempDir Path directory;
  private ExampleServer server;

  @TestFactory
  Stream<DynamicTest> meetsTheContractInTheStrictProfile() throws IOException {
    server =
        ExampleServer.start(
            0,
            directory,
            UploadPolicy.strict().withSigningKey(SigningKey.fromSecret("secret")),
            Duration.ofMinutes(2));
    return S3Contract.of(Endpoint.of(server.endpoint(), "id", "secret")).withTries(4).tests();
  }

  @TestFactory
  Stream<DynamicTest> meetsTheContractWithAuthentication() throws IOException {
    server =
        ExampleServer.start(
            0,
            directory,
            UploadPolicy.compatible(),
            Duration.ofMinutes(2),
            KeyLookup.of("id", "s"));
    Endpoint endpoint = Endpoint.of(server.endpoint(), "id", "s").withRegion("eu-north-1");
    return S3Contract.of(endpoint).withAuthentication().withTries(1).tests();
  }

  @AfterEach
  void leavesNothingBehind() throws IOException {
    server.close();
    assertThat(directory.resolve("buckets")).isEmptyDirectory();
    assertThat(directory.resolve("uploads")).isEmptyDirectory();
  }
}

package io.s3integrity.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.server.ExampleServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class ExampleServerTest {
  @TempDir Path directory;
  private ExampleServer server;

  @Test
  void meetsTheContractInTheStrictProfile() throws IOException {
    server =
        ExampleServer.start(
            0,
            directory,
            UploadPolicy.strict().withSigningKey(SigningKey.fromSecret("secret")),
            Duration.ofMinutes(2));
    // What a server declines is skipped, so it takes the counts to show that all was tried.
    assertThat(
            S3Contract.of(Endpoint.of(server.endpoint(), "id", "secret"))
                .withTries(4)
                .run(soFar -> {}))
        .hasToString(
            """
    Unsupported, so its tests were skipped
      authentication: the server takes reads and writes that are signed with a wrong secret

    162 passed, 0 failed, 22 skipped""");
  }

  @Test
  void meetsTheContractWithAuthentication() throws IOException {
    server =
        ExampleServer.start(
            0,
            directory,
            UploadPolicy.compatible(),
            Duration.ofMinutes(2),
            KeyLookup.of("id", "s"));
    Endpoint endpoint = Endpoint.of(server.endpoint(), "id", "s").withRegion("eu-north-1");
    assertThat(S3Contract.of(endpoint.withSessionToken("a/token")).withTries(1).run(soFar -> {}))
        .hasToString("184 passed, 0 failed, 0 skipped");
  }

  @AfterEach
  void leavesNothingBehind() throws IOException {
    server.close();
    assertThat(directory.resolve("buckets")).isEmptyDirectory();
    assertThat(directory.resolve("uploads")).isEmptyDirectory();
  }
}

package io.s3integrity.cli.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.chunked.SigningKey;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.server.ExampleServer;
import io.s3integrity.testing.Await;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
class ContractIT {
  @Test
  void cleansUpWhenStoppedInAMultipartUpload(@TempDir Path directory, @TempDir Path results)
      throws Exception {
    var policy = UploadPolicy.compatible().withSigningKey(SigningKey.fromSecret("s"));
    try (var server = ExampleServer.start(0, directory, policy, Duration.ofMinutes(2))) {
      var builder =
          new ProcessBuilder(
              Path.of(System.getProperty("java.home"), "bin", "java").toString(),
              "-jar",
              "target/s3integrity.jar",
              "contract",
              server.endpoint().toString(),
              "--access-key=k",
              "--secret-key=s",
              "--region=us-east-1",
              "--without=STREAMING_ECDSA,STREAMING_ECDSA_TRAILER",
              "--only=multipart",
              "--junit=" + results.resolve("r.xml"),
              "--json");
      Process process = builder.start();
      try {
        assertThat(process.inputReader().readLine()).contains("\"verdict\":\"pass\"");
        Await.until(() -> directory.resolve("uploads").toFile().list().length > 0);
        // The JVM ends on this signal as it does on Ctrl-C.
        process.toHandle().destroy();
        assertThat(process.waitFor()).isGreaterThan(1);
      } finally {
        process.destroyForcibly();
      }
      assertThat(results.resolve("r.xml"))
          .content()
          .contains("errors=\"1\"", "completes multipart");
      assertThat(directory.resolve("buckets")).isEmptyDirectory();
      assertThat(directory.resolve("uploads")).isEmptyDirectory();
    }
  }
}

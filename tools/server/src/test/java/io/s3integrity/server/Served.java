package io.s3integrity.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.chunked.SigningKey;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.testing.Await;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import io.s3integrity.testing.Recording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a server with the empty bucket "bucket". */
abstract class Served {
  @TempDir Path directory;
  ExampleServer server;
  private UploadPolicy policy =
      UploadPolicy.compatible().withSigningKey(SigningKey.fromSecret(Recording.SECRET));

  @BeforeEach
  void start() throws IOException {
    start(Duration.ofMinutes(2));
    assertThat(call("PUT /bucket").status()).isEqualTo(200);
  }

  private void start(Duration idleTimeout) throws IOException {
    server = ExampleServer.start(0, directory, policy, idleTimeout);
  }

  @AfterEach
  void stop() throws Exception {
    try {
      Await.until(() -> Store.list(directory.resolve("staging")).isEmpty());
    } finally {
      server.close();
    }
  }

  void restart(Duration idleTimeout) throws IOException {
    server.close();
    start(idleTimeout);
  }

  void restart(UploadPolicy other) throws IOException {
    policy = other;
    restart(Duration.ofMinutes(2));
  }

  Path objectFile(String key) {
    return directory.resolve("buckets/bucket/" + DigestUtils.sha256Hex(key));
  }

  static void flipByte(Path file, int position) throws IOException {
    Files.write(file, Bytes.flip(Files.readAllBytes(file), position));
  }

  Client.Response call(String line, String... headers) throws IOException {
    return send(line, "", headers);
  }

  Client.Response send(String line, String body, String... headers) throws IOException {
    return Client.call(server.endpoint(), line, body.getBytes(UTF_8), headers);
  }
}

package io.s3integrity.cli;

import io.s3integrity.chunked.SigningKey;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.server.ExampleServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the example server until the process is ended. */
@Command(
    name = "serve",
    description =
        "Runs the example S3 server on 127.0.0.1, in path style. It does not authenticate requests.",
    sortOptions = false)
final class ServeCommand implements Callable<Integer> {
  private static final Duration IDLE_TIMEOUT = Duration.ofSeconds(30);

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port, or 0 for a free one. Default: ${DEFAULT-VALUE}.")
  private int port = 9000;

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "Where to keep objects. Default: a new temporary directory.")
  private @Nullable Path directory;

  @Option(
      names = "--secret-key",
      paramLabel = "S",
      description =
          "What chunk signatures are checked with, for any access key. Default: ${DEFAULT-VALUE}.")
  private String secret = "testsecret";

  @Mixin private ProfileOption profile = new ProfileOption();

  private final Streams streams;

  ServeCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (port < 0 || port > 65535) {
      return streams.fail("--port must be from 0 to 65535, not " + port);
    }
    VectorModule.load();
    Path root = directory == null ? Files.createTempDirectory("s3integrity-") : directory;
    UploadPolicy policy = profile.policy().withSigningKey(SigningKey.fromSecret(secret));
    try (var server = ExampleServer.start(port, root, policy, IDLE_TIMEOUT)) {
      streams.warn(
          "an example server without authentication: anyone on this machine can read and write "
              + root);
      streams.out().println("listening on " + server.endpoint());
      server.awaitClose();
    }
    return Main.OK;
  }
}

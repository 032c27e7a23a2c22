package io.s3integrity.cli.serve;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.S3Gate;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.cli.process.ExitStatus;
import io.s3integrity.cli.process.StandardStreams;
import io.s3integrity.cli.process.VectorModule;
import io.s3integrity.cli.values.ProfileOption;
import io.s3integrity.server.ExampleServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the example server until the process is ended. */
@Command(
    name = "serve",
    description = "Runs the example S3 server on 127.0.0.1.",
    sortOptions = false)
public final class ServeCommand implements Callable<Integer> {
  private static final Duration IDLE_TIMEOUT = Duration.ofSeconds(30);
  private static final String DEFAULT_SECRET = "testsecret";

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
      description = "What signatures are checked with. Default: ${DEFAULT-VALUE}.")
  private String secret = DEFAULT_SECRET;

  @Option(
      names = "--authenticate",
      description =
          "Serve only requests that --access-key has signed. Without this, only chunk signatures are checked, for any access key.")
  private boolean authenticate;

  @Option(
      names = "--access-key",
      paramLabel = "K",
      description = "The one access key that --authenticate accepts.")
  private @Nullable String accessKey;

  @Option(
      names = "--sigv2",
      description =
          "Have --authenticate accept the older SigV2 too, which boto3 uses by default for presigned URLs and forms.")
  private boolean allowsSigV2;

  @Option(
      names = "--domain",
      paramLabel = "NAME",
      split = ",",
      defaultValue = "localhost",
      description =
          "Take the bucket from the host name of a request to BUCKET.NAME. Can be repeated. Default: ${DEFAULT-VALUE}.")
  private List<String> domains = new ArrayList<>();

  @Mixin private ProfileOption profile = new ProfileOption();

  private final StandardStreams streams;

  public ServeCommand(StandardStreams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (port < 0 || port > 65535) {
      return streams.fail("--port must be from 0 to 65535, not " + port);
    }
    if (authenticate != (accessKey != null)) {
      return streams.fail(
          authenticate ? "--authenticate needs --access-key" : "--access-key needs --authenticate");
    }
    if (accessKey != null && !accessKey.matches("[^/,\\s]+")) {
      return streams.fail("--access-key cannot be empty, or hold a slash, a comma or a blank");
    }
    if (authenticate && secret.isEmpty()) {
      return streams.fail("--secret-key cannot be empty with --authenticate");
    }
    S3Gate gate;
    try {
      gate = gate().withDomains(domains.toArray(String[]::new));
    } catch (IllegalArgumentException e) {
      return streams.fail("--domain: " + e.getMessage());
    }
    VectorModule.load();
    Path root = directory == null ? Files.createTempDirectory("s3integrity-") : directory;
    try (var server = ExampleServer.start(port, root, gate, IDLE_TIMEOUT)) {
      streams.warn("an example server " + whoCanUseIt() + " can read and write " + root);
      streams.out().println("listening on " + server.endpoint());
      server.awaitClose();
    }
    return ExitStatus.OK;
  }

  private S3Gate gate() {
    var sigV4 = RequestAuthenticator.create();
    S3Gate gate =
        accessKey == null
            ? S3Gate.withoutAuthentication()
            : S3Gate.authenticating(
                allowsSigV2 ? sigV4.withSigV2Allowed() : sigV4, KeyLookup.of(accessKey, secret));
    return gate.withPolicy(profile.policy().withSigningKey(SigningKey.fromSecret(secret)));
  }

  private String whoCanUseIt() {
    if (!authenticate) {
      return "without authentication: anyone on this machine";
    }
    return "with authentication: the access key "
        + accessKey
        + (secret.equals(DEFAULT_SECRET) ? ", whose secret is the default one," : "");
  }
}

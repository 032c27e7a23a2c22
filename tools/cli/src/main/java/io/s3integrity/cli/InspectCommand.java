package io.s3integrity.cli;

import static java.util.Objects.requireNonNull;

import io.s3integrity.chunked.SigningKey;
import io.s3integrity.http.UploadPolicy;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Says what the library makes of a recorded request. */
@Command(
    name = "inspect",
    description =
        "Sends a recorded HTTP request through the Netty pipeline, and prints the verdict.",
    exitCodeListHeading = "Exit status:%n",
    exitCodeList = {"0:verified", "1:refused", "2:usage or I/O error"},
    sortOptions = false)
final class InspectCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "FILE",
      description = "One HTTP/1.1 request, byte for byte, or - for standard input.")
  private @Nullable String file;

  @Option(
      names = "--secret-key",
      paramLabel = "S",
      description = "Check chunk and trailer signatures with this secret.")
  private @Nullable String secret;

  @Option(
      names = "--authenticate",
      description =
          "Check the request's own signature too, for any access key and however old it is.")
  private boolean authenticate;

  @Mixin private ProfileOption profile = new ProfileOption();

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  private final Streams streams;

  InspectCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() {
    if (authenticate && secret == null) {
      return streams.fail("--authenticate needs --secret-key");
    }
    Optional<SigningKey> key = Optional.ofNullable(secret).map(SigningKey::fromSecret);
    UploadPolicy policy =
        key.map(profile.policy()::withSigningKey)
            .orElseGet(profile.policy()::withoutSignatureChecks);
    try (InputStream in = new Input(requireNonNull(file), streams).open()) {
      Replay replay = Replay.of(in, policy, authenticate ? key : Optional.empty());
      var report = new Report(replay);
      if (json) {
        streams.printJson(report.fields());
      } else {
        report.lines().forEach(line -> streams.out().println(Streams.printable(line)));
      }
      if (replay.hasMore()) {
        streams.warn(file + ": more follows the first request, and was not inspected");
      }
      return replay.verified().isPresent() ? Main.OK : Main.REFUSED;
    } catch (IOException | InvalidPathException e) {
      return streams.fail(file + ": " + Causes.reason(e));
    }
  }
}

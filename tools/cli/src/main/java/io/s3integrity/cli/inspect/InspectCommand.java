package io.s3integrity.cli.inspect;

import static java.util.Objects.requireNonNull;

import io.s3integrity.chunked.SigningKey;
import io.s3integrity.cli.process.ExitStatus;
import io.s3integrity.cli.process.FailureText;
import io.s3integrity.cli.process.FileArgument;
import io.s3integrity.cli.process.StandardStreams;
import io.s3integrity.cli.values.ProfileOption;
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
public final class InspectCommand implements Callable<Integer> {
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

  private final StandardStreams streams;

  public InspectCommand(StandardStreams streams) {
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
    try (InputStream in = new FileArgument(requireNonNull(file), streams).open()) {
      RequestReplay replay = RequestReplay.of(in, policy, authenticate ? key : Optional.empty());
      var report = new InspectionReport(replay);
      if (json) {
        streams.printJson(report.fields());
      } else {
        report.lines().forEach(line -> streams.out().println(StandardStreams.printable(line)));
      }
      if (replay.hasMore()) {
        streams.warn(file + ": more follows the first request, and was not inspected");
      }
      return replay.verified().isPresent() ? ExitStatus.OK : ExitStatus.REFUSED;
    } catch (IOException | InvalidPathException e) {
      return streams.fail(file + ": " + FailureText.reason(e));
    }
  }
}

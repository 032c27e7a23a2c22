package io.s3integrity.cli.contract;

import io.s3integrity.cli.process.ExitStatus;
import io.s3integrity.cli.process.FailureText;
import io.s3integrity.cli.process.StandardStreams;
import io.s3integrity.testkit.Capability;
import io.s3integrity.testkit.ContractReport;
import io.s3integrity.testkit.S3Contract;
import io.s3integrity.testkit.TestResult;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the testkit's contract against a server. */
@Command(
    name = "contract",
    description = {
      "Checks that an S3 server stores valid uploads whole, refuses damaged ones, and keeps objects right through reads, copies and conditional writes.",
      "It works in a bucket that it creates and deletes. Exits with 0 if no test failed, 1 if one did, and 2 if it could not run."
    },
    sortOptions = false)
public final class ContractCommand implements Callable<Integer> {
  @Mixin private EndpointOptions server = new EndpointOptions();

  @Option(
      names = "--without",
      paramLabel = "X",
      split = ",",
      converter = CapabilityNames.class,
      description =
          "Leave out a mode, algorithm, damage or feature, such as STREAMING_ECDSA, XXHASH3, WRONG_TRAILER, MULTIPART, FORMS or S3_ERROR_CODES.")
  private List<Capability> leftOut = new ArrayList<>();

  @Option(
      names = "--only",
      paramLabel = "TEXT",
      description = "Run only the tests whose names hold this text.")
  private @Nullable String only;

  @Option(
      names = "--authenticate",
      description =
          "Fail a server that checks no request's signature. Without this, its forgery tests are skipped.")
  private boolean authenticate;

  @Option(
      names = "--timeout",
      paramLabel = "D",
      converter = Durations.class,
      description =
          "How long the server may take to answer, such as 500ms, 30s or 2m. Default: 15s.")
  private @Nullable Duration timeout;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Generate other uploads. Default: ${DEFAULT-VALUE}.")
  private long seed;

  @Option(
      names = "--tries",
      paramLabel = "N",
      description = "How many uploads each test tries. Default: ${DEFAULT-VALUE}.")
  private int tries = 3;

  @Option(
      names = "--replay",
      paramLabel = "CASE",
      description = "Send only the case that a failure names, and show its requests and answers.")
  private @Nullable String replayed;

  @Option(
      names = "--baseline",
      paramLabel = "FILE",
      description =
          "Fail only if a test is worse than its line in this file, as a skip is than a pass.")
  private @Nullable Path baseline;

  @Option(
      names = "--write-baseline",
      paramLabel = "FILE",
      description =
          "Save each test's outcome, and exit with 0. With --baseline, do so only if none is worse.")
  private @Nullable Path newBaseline;

  @Option(names = "--json", description = "Print one object for each test.")
  private boolean json;

  @Mixin private ResultFileOptions resultFiles = new ResultFileOptions();

  private final StandardStreams streams;

  public ContractCommand(StandardStreams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws IOException {
    if (replayed != null && only != null) {
      return streams.fail("--replay sends one case, so it takes no --only");
    }
    if (replayed != null && (baseline != null || newBaseline != null)) {
      return streams.fail("--replay sends one case, so it takes no baseline");
    }
    if (only != null && newBaseline != null) {
      return streams.fail("--write-baseline needs every test, so it takes no --only");
    }
    if (replayed != null && !resultFiles.paths().isEmpty()) {
      return streams.fail("--replay sends one case, so it takes no --junit or --json-file");
    }
    if (namesAFileTwice()) {
      return streams.fail("--junit, --json-file and the baseline each need a file of their own");
    }
    ResultRecorder files = resultFiles.begin();
    S3Contract contract = contract();
    var printer = new ContractPrinter(streams, json, replayCommand());
    boolean failed =
        replayed == null ? run(contract, printer, files) : replay(contract, replayed, printer);
    if (failed && replayed == null && server.hasSecretAsArgument()) {
      streams.warn("the commands that replay a failure take the secret from AWS_SECRET_ACCESS_KEY");
    }
    return failed ? ExitStatus.REFUSED : ExitStatus.OK;
  }

  private boolean namesAFileTwice() {
    Set<Path> files = new HashSet<>();
    Stream.of(baseline, newBaseline)
        .flatMap(Stream::ofNullable)
        .forEach(file -> files.add(file.toAbsolutePath().normalize()));
    return !resultFiles.paths().stream()
        .allMatch(file -> files.add(file.toAbsolutePath().normalize()));
  }

  private S3Contract contract() throws IOException {
    S3Contract contract =
        S3Contract.of(server.endpoint(streams.environment()))
            .without(leftOut.toArray(Capability[]::new))
            .withTries(tries)
            .withSeed(seed);
    contract = server.virtualHostDomain().map(contract::withVirtualHost).orElse(contract);
    contract = authenticate ? contract.withAuthentication() : contract;
    contract = timeout == null ? contract : contract.withTimeout(timeout);
    return only == null ? contract : contract.only(only);
  }

  private boolean run(S3Contract contract, ContractPrinter printer, ResultRecorder files)
      throws IOException {
    Optional<Baseline> earlier =
        baseline == null ? Optional.empty() : Optional.of(Baseline.read(baseline));
    if (newBaseline != null) {
      Baseline.requireReplaceable(newBaseline);
    }
    ContractReport report = runAndRecord(contract, earlier, printer, files);
    if (earlier.isEmpty() && newBaseline == null) {
      return report.hasFailures();
    }
    boolean isWorse = earlier.isPresent() && compare(earlier.get(), report, printer);
    if (!isWorse && report.endedEarly()) {
      throw new IOException("a run that ends early neither meets a baseline nor makes one");
    }
    if (newBaseline != null && isWorse) {
      streams.warn(newBaseline + " was not written, since a test is worse");
    } else if (newBaseline != null) {
      Baseline.write(newBaseline, optionsThatDecideOutcomes(), report.results());
      printer.printText("Wrote the baseline " + StandardStreams.printable(newBaseline.toString()));
    }
    return isWorse;
  }

  private static ContractReport runAndRecord(
      S3Contract contract,
      Optional<Baseline> earlier,
      ContractPrinter printer,
      ResultRecorder files)
      throws IOException {
    ContractReport report;
    try {
      report = contract.run(files.follow(earlier, printer).andThen(printer::showProgress));
    } catch (IOException e) {
      files.write(Optional.of(FailureText.describe(e)));
      throw e;
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } finally {
      printer.endProgress();
    }
    printer.printEnd(report);
    files.write(
        report.endedEarly() ? Optional.of(String.join(" ", report.warnings())) : Optional.empty());
    return report;
  }

  private boolean compare(Baseline earlier, ContractReport report, ContractPrinter printer) {
    var comparison = new BaselineComparison(earlier, report.results());
    if (only == null) {
      comparison
          .unmatchedLines()
          .forEach(name -> streams.warn("the baseline has a line for no test: " + name));
    }
    printer.printComparison(comparison);
    return comparison.isWorse();
  }

  private static boolean replay(S3Contract contract, String code, ContractPrinter printer)
      throws IOException {
    TestResult result = contract.replay(code, printer::printText);
    printer.printReplayed(result);
    return result.outcome().isFailure();
  }

  private String optionsThatDecideOutcomes() {
    List<String> names = leftOut.stream().map(CapabilityNames::nameOf).toList();
    return "--seed "
        + seed
        + " --tries "
        + tries
        + (names.isEmpty() ? "" : " --without " + String.join(",", names))
        + (authenticate ? " --authenticate" : "")
        + server.virtualHostDomain().map(domain -> " --virtual-host=" + domain).orElse("");
  }

  /** Returns the command that a case's code completes. */
  private String replayCommand() {
    List<String> words = new ArrayList<>(ShellQuoting.thisProgram());
    words.add("contract");
    words.addAll(server.argumentsButTheSecret());
    leftOut.forEach(each -> words.addAll(List.of("--without", CapabilityNames.nameOf(each))));
    if (timeout != null) {
      words.addAll(List.of("--timeout", timeout.toMillis() + "ms"));
    }
    words.add("--replay");
    return ShellQuoting.line(words);
  }
}

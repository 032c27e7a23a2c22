package io.s3integrity.cli;

import io.s3integrity.testkit.Capability;
import io.s3integrity.testkit.ContractReport;
import io.s3integrity.testkit.S3Contract;
import io.s3integrity.testkit.TestResult;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the testkit's contract against a server. */
@Command(
    name = "contract",
    description = {
      "Checks that an S3 server stores valid uploads whole, and refuses damaged ones.",
      "It works in a bucket that it creates and deletes. Exits with 0 if no test failed, 1 if one did, and 2 if it could not run."
    },
    sortOptions = false)
final class ContractCommand implements Callable<Integer> {
  @Mixin private EndpointOptions server = new EndpointOptions();

  @Option(
      names = "--without",
      paramLabel = "X",
      split = ",",
      converter = Capabilities.class,
      description =
          "Leave out a mode, algorithm, damage or feature, such as STREAMING_ECDSA, XXHASH3, WRONG_TRAILER, MULTIPART or S3_ERROR_CODES.")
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

  @Option(names = "--json", description = "Print one object for each test.")
  private boolean json;

  private final Streams streams;

  ContractCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws IOException {
    if (replayed != null && only != null) {
      return streams.fail("--replay sends one case, so it takes no --only");
    }
    S3Contract contract = contract();
    var printer = new ContractPrinter(streams, json, replayCommand());
    boolean failed =
        replayed == null ? run(contract, printer) : replay(contract, replayed, printer);
    if (failed && replayed == null && server.hasSecretAsArgument()) {
      streams.warn("the commands that replay a failure take the secret from AWS_SECRET_ACCESS_KEY");
    }
    return failed ? Main.REFUSED : Main.OK;
  }

  private S3Contract contract() throws IOException {
    S3Contract contract =
        S3Contract.of(server.endpoint(streams.environment()))
            .without(leftOut.toArray(Capability[]::new))
            .withTries(tries)
            .withSeed(seed);
    contract = authenticate ? contract.withAuthentication() : contract;
    contract = timeout == null ? contract : contract.withTimeout(timeout);
    return only == null ? contract : contract.only(only);
  }

  private static boolean run(S3Contract contract, ContractPrinter printer) throws IOException {
    ContractReport report;
    try {
      report = contract.run(printer::showProgress);
    } finally {
      printer.endProgress();
    }
    printer.printEnd(report);
    return report.hasFailures();
  }

  private static boolean replay(S3Contract contract, String code, ContractPrinter printer)
      throws IOException {
    TestResult result = contract.replay(code, printer::printTranscript);
    printer.printReplayed(result);
    return result.outcome().isFailure();
  }

  /** Returns the command that a case's code completes. */
  private String replayCommand() {
    List<String> words = new ArrayList<>(Shell.thisProgram());
    words.add("contract");
    words.addAll(server.argumentsButTheSecret());
    leftOut.forEach(each -> words.addAll(List.of("--without", Capabilities.nameOf(each))));
    if (timeout != null) {
      words.addAll(List.of("--timeout", timeout.toMillis() + "ms"));
    }
    words.add("--replay");
    return Shell.line(words);
  }
}

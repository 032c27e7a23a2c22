package io.s3integrity.cli.contract;

import io.s3integrity.cli.process.StandardStreams;
import io.s3integrity.cli.process.StatusLine;
import io.s3integrity.testkit.ContractReport;
import io.s3integrity.testkit.TestResult;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Prints the contract's progress and results, as text or as JSON. */
final class ContractPrinter {
  private final StandardStreams streams;
  private final boolean json;
  private final String replayCommand;
  private final StatusLine status;

  ContractPrinter(StandardStreams streams, boolean json, String replayCommand) {
    this.streams = streams;
    this.json = json;
    this.replayCommand = replayCommand;
    status = new StatusLine(streams);
  }

  void showProgress(ContractReport soFar) {
    List<TestResult> results = soFar.results();
    if (results.isEmpty()) {
      status.show("probing the server");
      return;
    }
    if (json) {
      status.erase();
      printJson(results.get(results.size() - 1));
    }
    long failed = results.stream().filter(result -> result.outcome().isFailure()).count();
    status.show(
        StatusLine.bar((double) results.size() / soFar.testCount())
            + String.format(
                Locale.ROOT,
                " %d of %d tests, %d failed",
                results.size(),
                soFar.testCount(),
                failed));
  }

  void endProgress() {
    status.erase();
  }

  void printEnd(ContractReport report) {
    if (json) {
      report.warnings().forEach(streams::warn);
    } else {
      report.describe(this::replayLine).lines().forEach(streams.out()::println);
    }
  }

  void printComparison(BaselineComparison comparison) {
    comparison.describe(this::replayLine).forEach(this::printText);
  }

  /** Prints a line that is for people, and so stays out of the JSON. */
  void printText(String line) {
    (json ? streams.err() : streams.out()).println(line);
  }

  void printReplayed(TestResult result) {
    if (json) {
      printJson(result);
    } else {
      streams.out().println(verdict(result) + result.reason().map(why -> ": " + why).orElse(""));
    }
  }

  private void printJson(TestResult result) {
    streams.out().println(json(result));
  }

  String json(TestResult result) {
    Map<String, Object> object = new LinkedHashMap<>();
    object.put("test", result.name());
    object.put("verdict", verdict(result));
    if (result.outcome().isFailure()) {
      object.put("kind", Baseline.word(result.outcome()));
    }
    if (result.acceptedForgery()) {
      object.put("forged", true);
    }
    result.reason().ifPresent(reason -> object.put("reason", reason));
    result.smallestCase().ifPresent(upload -> object.put("case", upload));
    result.caseCode().ifPresent(code -> object.put("replay", replayLine(code)));
    return StandardStreams.json(object);
  }

  String replayLine(String code) {
    return replayCommand + " " + code;
  }

  private static String verdict(TestResult result) {
    return result.outcome().isFailure() ? "fail" : Baseline.word(result.outcome());
  }
}

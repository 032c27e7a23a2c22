package io.s3integrity.testkit;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicTest;

/** A run as JUnit's tests. Each deletes its bucket, since any of them may be the last to run. */
record JupiterTests(ContractRun run, Endpoint endpoint) {
  static String replayCall(String code) {
    return "contract.replay(\"" + code + "\", System.out::println)";
  }

  Stream<DynamicTest> stream() {
    return run.clauses.stream()
        .map(clause -> DynamicTest.dynamicTest(clause.name(), () -> execute(clause)))
        .onClose(this::printSummary);
  }

  private void execute(Clause clause) {
    TestResult result;
    try {
      result = run.judge(clause);
    } catch (IOException e) {
      throw new AssertionError("The contract cannot run: " + e.getMessage(), e);
    } finally {
      run.deleteBucket();
    }
    if (result.outcome() == Outcome.SKIPPED) {
      Assumptions.abort(result.reason().orElseThrow());
    }
    if (result.failure.isPresent()) {
      var error = new AssertionError(message(clause, result, result.failure.get()));
      // Its frames are all the testkit's and JUnit's, and would bury the message.
      error.setStackTrace(new StackTraceElement[0]);
      throw error;
    }
  }

  private String message(Clause clause, TestResult result, Failure failure) {
    Capability excuse =
        failure.gravest().excuse().<Capability>map(each -> each).orElse(clause.needs().get(0));
    return result
        + "\nSmallest failing case: "
        + failure.sample().upload()
        + "\nTo leave this out: without("
        + excuse.getClass().getSimpleName()
        + "."
        + excuse
        + ")\nTo replay it: "
        + replayCall(result.caseCode().orElseThrow())
        + shellLines(failure)
            .map(lines -> "\nOr in a shell, within 15 minutes:\n" + lines)
            .orElse("");
  }

  /** Netcat knows no TLS and no new upload id, and a session token is not for a log. */
  private Optional<String> shellLines(Failure failure) {
    List<SignedRequest> requests = failure.requests();
    if (endpoint.isSecure()
        || endpoint.sessionToken.isPresent()
        || failure.sample() instanceof Case.InParts
        || !requests.stream().allMatch(SignedRequest::isPrintedWhole)) {
      return Optional.empty();
    }
    String netcat = " | nc -w 2 " + endpoint.hostName() + " " + endpoint.port();
    return Optional.of(
        requests.stream().map(each -> each.closing() + netcat).collect(joining("\n")));
  }

  private void printSummary() {
    ContractReport report = run.report();
    if (report.hasFailures() || !report.unsupported.isEmpty() || !report.warnings().isEmpty()) {
      System.out.println("The contract's summary for " + endpoint + "\n\n" + report);
    }
  }
}

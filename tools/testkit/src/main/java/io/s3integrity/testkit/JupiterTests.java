package io.s3integrity.testkit;

import io.s3integrity.testkit.internal.plan.Clause;
import io.s3integrity.testkit.internal.report.FailureMessage;
import io.s3integrity.testkit.internal.report.Report;
import io.s3integrity.testkit.internal.report.Result;
import io.s3integrity.testkit.internal.wire.Server;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicTest;

/** A run as JUnit's tests. Each deletes its bucket, since any of them may be the last to run. */
record JupiterTests(ContractRun run, Server server) {
  Stream<DynamicTest> stream() {
    return run.clauses.stream()
        .map(clause -> DynamicTest.dynamicTest(clause.name(), () -> execute(clause)))
        .onClose(this::printSummary);
  }

  private void execute(Clause clause) {
    Result result;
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
    if (result.failure().isPresent()) {
      var error = new AssertionError(new FailureMessage(server, clause, result).text());
      // Its frames are all the testkit's and JUnit's, and would bury the message.
      error.setStackTrace(new StackTraceElement[0]);
      throw error;
    }
  }

  private void printSummary() {
    Report report = run.report();
    if (report.hasFailures() || !report.unsupported().isEmpty() || !report.warnings().isEmpty()) {
      System.out.println("The contract's summary for " + server + "\n\n" + report);
    }
  }
}

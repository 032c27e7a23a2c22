package io.s3integrity.testkit;

import io.s3integrity.testkit.internal.report.Report;
import java.util.List;
import java.util.function.UnaryOperator;

/** The results of a run of the contract, or of the part that has run so far. Immutable. */
public final class ContractReport {
  private final Report report;
  private final List<TestResult> results;

  ContractReport(Report report) {
    this.report = report;
    results = report.results().stream().map(TestResult::new).toList();
  }

  /** Returns how many results the whole run gives. */
  public int testCount() {
    return report.testCount();
  }

  /** Returns the results, in the order in which the tests ran. */
  public List<TestResult> results() {
    return results;
  }

  /** Tells whether any test failed. */
  public boolean hasFailures() {
    return report.hasFailures();
  }

  /** Tells whether the server hung or stopped, so that the remaining tests were skipped untried. */
  public boolean endedEarly() {
    return report.endedEarly();
  }

  /** Returns what else needs attention, such as an early end or a bucket left behind. */
  public List<String> warnings() {
    return report.warnings();
  }

  /**
   * Returns the summary: the failures with the gravest first, what is unsupported, and the counts.
   *
   * @param replay turns {@link TestResult#caseCode()} into the line that says how to replay it
   */
  public String describe(UnaryOperator<String> replay) {
    return report.describe(replay);
  }

  /** Returns the summary, with the Java call that replays each failure. */
  @Override
  public String toString() {
    return report.toString();
  }
}

package io.s3integrity.testkit;

import java.util.List;
import java.util.function.UnaryOperator;

/** The results of a run of the contract, or of the part that has run so far. Immutable. */
public final class ContractReport {
  /** What the server does not support, a line for each of its answers. */
  final List<String> unsupported;

  private final int testCount;
  private final List<TestResult> results;
  private final List<String> warnings;
  private final boolean endedEarly;

  ContractReport(
      int testCount,
      List<TestResult> results,
      List<String> unsupported,
      List<String> warnings,
      boolean endedEarly) {
    this.endedEarly = endedEarly;
    this.testCount = testCount;
    this.results = List.copyOf(results);
    this.unsupported = List.copyOf(unsupported);
    this.warnings = List.copyOf(warnings);
  }

  /** Returns how many results the whole run gives. */
  public int testCount() {
    return testCount;
  }

  /** Returns the results, in the order in which the tests ran. */
  public List<TestResult> results() {
    return results;
  }

  /** Tells whether any test failed. */
  public boolean hasFailures() {
    return results.stream().anyMatch(result -> result.outcome().isFailure());
  }

  /** Tells whether the server hung or stopped, so that the remaining tests were skipped untried. */
  public boolean endedEarly() {
    return endedEarly;
  }

  /** Returns what else needs attention, such as an early end or a bucket left behind. */
  public List<String> warnings() {
    return warnings;
  }

  /**
   * Returns the summary: the failures with the gravest first, what is unsupported, and the counts.
   *
   * @param replay turns {@link TestResult#caseCode()} into the line that says how to replay it
   */
  public String describe(UnaryOperator<String> replay) {
    return new Summary(this, replay).text();
  }

  /** Returns the summary, with the Java call that replays each failure. */
  @Override
  public String toString() {
    return describe(JupiterTests::replayCall);
  }
}

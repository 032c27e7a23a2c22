package io.s3integrity.testkit.internal.report;

import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A run, or the part of it that is over.
 *
 * @param testCount how many results the whole run gives
 * @param unsupported what the server declines, a line for each of its answers
 */
public record Report(
    int testCount,
    List<Result> results,
    List<String> unsupported,
    List<String> warnings,
    boolean endedEarly) {
  public Report {
    results = List.copyOf(results);
    unsupported = List.copyOf(unsupported);
    warnings = List.copyOf(warnings);
  }

  public boolean hasFailures() {
    return results.stream().anyMatch(result -> result.outcome().isFailure());
  }

  public String describe(UnaryOperator<String> replay) {
    return new Summary(this, replay).text();
  }

  @Override
  public String toString() {
    return describe(FailureMessage::replayCall);
  }
}

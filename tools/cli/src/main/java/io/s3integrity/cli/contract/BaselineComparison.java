package io.s3integrity.cli.contract;

import io.s3integrity.testkit.Outcome;
import io.s3integrity.testkit.TestResult;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/** How a run of the contract differs from its {@link Baseline}. */
final class BaselineComparison {
  /** In the order of printing, so that what fails the run is at the end of a log. */
  private enum Change {
    BETTER("Better than the baseline"),
    HIDDEN("Failed in the baseline and is now skipped, which shows no mending"),
    NEW("Not in the baseline, and so not judged"),
    WORSE("Worse than the baseline");

    final String heading;

    Change(String heading) {
      this.heading = heading;
    }
  }

  private final Baseline baseline;
  private final List<TestResult> results;
  private final Map<Change, List<TestResult>> changes = new EnumMap<>(Change.class);

  BaselineComparison(Baseline baseline, List<TestResult> results) {
    this.baseline = baseline;
    this.results = results;
    for (TestResult result : results) {
      changeOf(result)
          .ifPresent(
              change -> changes.computeIfAbsent(change, unused -> new ArrayList<>()).add(result));
    }
  }

  boolean isWorse() {
    return changes.containsKey(Change.WORSE);
  }

  /** Returns the names in the baseline that no test of this run has. */
  List<String> unmatchedLines() {
    Set<Baseline.Line> lines = new LinkedHashSet<>(baseline.lines());
    results.forEach(result -> baseline.lineOf(result).ifPresent(lines::remove));
    return lines.stream().map(Baseline.Line::test).toList();
  }

  /** Takes what turns a failure's case into the command that replays it. */
  List<String> describe(UnaryOperator<String> replay) {
    List<String> lines = new ArrayList<>();
    changes.forEach(
        (change, tests) -> {
          lines.addAll(List.of("", change.heading));
          for (TestResult test : tests) {
            String before = earlier(test).map(each -> Baseline.word(each) + " -> ").orElse("");
            lines.add("  " + test.name() + ": " + before + Baseline.word(test.outcome()));
            if (change == Change.WORSE) {
              test.reason().ifPresent(reason -> lines.add("    " + reason));
              test.caseCode().ifPresent(code -> lines.add("    " + replay.apply(code)));
            }
          }
        });
    lines.add("");
    lines.add(
        count(Change.WORSE)
            + " worse than the baseline, "
            + count(Change.BETTER)
            + " better"
            + (count(Change.NEW) == 0 ? "" : ", " + count(Change.NEW) + " not in it"));
    return lines;
  }

  private int count(Change change) {
    return changes.getOrDefault(change, List.of()).size();
  }

  private Optional<Outcome> earlier(TestResult result) {
    return baseline.lineOf(result).map(Baseline.Line::outcome);
  }

  private Optional<Change> changeOf(TestResult result) {
    Optional<Outcome> before = earlier(result);
    if (before.isEmpty()) {
      return Optional.of(Change.NEW);
    }
    int order = result.outcome().compareTo(before.get());
    if (order >= 0) {
      return order == 0 ? Optional.empty() : Optional.of(Change.WORSE);
    }
    // A server that declines a whole mode fails none of its tests any more.
    return Optional.of(result.outcome() == Outcome.SKIPPED ? Change.HIDDEN : Change.BETTER);
  }
}

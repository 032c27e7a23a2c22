package io.s3integrity.testkit;

import java.util.Optional;

/** How one test of the contract ended. Immutable. */
public final class TestResult {
  final Clause.Family family;
  final String variant;
  final Optional<Failure> failure;
  private final Optional<String> skipReason;

  private TestResult(
      Clause.Family family,
      String variant,
      Optional<Failure> failure,
      Optional<String> skipReason) {
    this.family = family;
    this.variant = variant;
    this.failure = failure;
    this.skipReason = skipReason;
  }

  static TestResult of(Clause.Family family, String variant, Optional<Failure> failure) {
    return new TestResult(family, variant, failure, Optional.empty());
  }

  static TestResult skipped(Clause clause, String reason) {
    return new TestResult(clause.family(), clause.variant(), Optional.empty(), Optional.of(reason));
  }

  /** Returns the test's name, and for a damage what it is in plain words. */
  public String name() {
    return family.title(variant);
  }

  /** Returns whether it passed or was skipped, or else how gravely it failed. */
  public Outcome outcome() {
    return skipReason.isPresent() ? Outcome.SKIPPED : Failure.outcomeOf(failure);
  }

  /** Returns why it failed or was skipped, with the server's message if there was one. */
  public Optional<String> reason() {
    return skipReason.or(() -> failure.map(Failure::reason));
  }

  /** Describes the smallest upload that made it fail. */
  public Optional<String> smallestCase() {
    return failure.map(each -> each.sample().upload().toString());
  }

  /** Returns that upload as the code that {@link S3Contract#replay} takes. */
  public Optional<String> caseCode() {
    return failure.map(each -> CaseCode.of(each.sample()));
  }

  @Override
  public String toString() {
    return name() + ": " + outcome() + reason().map(text -> ": " + text).orElse("");
  }
}

package io.s3integrity.testkit.internal.report;

import io.s3integrity.testkit.Outcome;
import io.s3integrity.testkit.internal.judge.CaseCode;
import io.s3integrity.testkit.internal.judge.Failure;
import io.s3integrity.testkit.internal.plan.Clause;
import java.util.Optional;

/** How one test ended. */
public record Result(
    Clause.Family family, String variant, Optional<Failure> failure, Optional<String> skipReason) {
  public static Result of(Clause.Family family, String variant, Optional<Failure> failure) {
    return new Result(family, variant, failure, Optional.empty());
  }

  public static Result skipped(Clause clause, String reason) {
    return new Result(clause.family(), clause.variant(), Optional.empty(), Optional.of(reason));
  }

  public String name() {
    return family.title(variant);
  }

  public Outcome outcome() {
    return skipReason.isPresent() ? Outcome.SKIPPED : Failure.outcomeOf(failure);
  }

  public boolean acceptedForgery() {
    return outcome() == Outcome.DAMAGE && failure.orElseThrow().sample().isForged();
  }

  public Optional<String> reason() {
    return skipReason.or(() -> failure.map(Failure::reason));
  }

  public Optional<String> smallestCase() {
    return failure.map(each -> each.sample().upload().toString());
  }

  public Optional<String> caseCode() {
    return failure.map(each -> CaseCode.of(each.sample()));
  }

  @Override
  public String toString() {
    return name() + ": " + outcome() + reason().map(text -> ": " + text).orElse("");
  }
}

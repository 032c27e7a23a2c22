package io.s3integrity.testkit;

import io.s3integrity.testkit.internal.report.Result;
import java.util.Optional;

/** How one test of the contract ended. Immutable. */
public final class TestResult {
  private final Result result;

  TestResult(Result result) {
    this.result = result;
  }

  /** Returns the test's name, and for a damage what it is in plain words. */
  public String name() {
    return result.name();
  }

  /** Returns whether it passed or was skipped, or else how gravely it failed. */
  public Outcome outcome() {
    return result.outcome();
  }

  /**
   * Tells whether a request with a false signature was accepted, or changed an object. The outcome
   * is then {@link Outcome#DAMAGE}, and a report lists the test before all others.
   */
  public boolean acceptedForgery() {
    return result.acceptedForgery();
  }

  /** Returns why it failed or was skipped, with the server's message if there was one. */
  public Optional<String> reason() {
    return result.reason();
  }

  /** Describes the smallest upload that made it fail. */
  public Optional<String> smallestCase() {
    return result.smallestCase();
  }

  /** Returns that upload as the code that {@link S3Contract#replay} takes. */
  public Optional<String> caseCode() {
    return result.caseCode();
  }

  @Override
  public String toString() {
    return result.toString();
  }
}

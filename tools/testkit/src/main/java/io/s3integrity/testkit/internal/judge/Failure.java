package io.s3integrity.testkit.internal.judge;

import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.Outcome;
import io.s3integrity.testkit.internal.wire.Request;
import io.s3integrity.testkit.internal.wire.ServerResponse;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A case that a server got wrong.
 *
 * @param gotIn whether the server took any of its valid requests
 * @param declined the call that the case is about, if the server does not offer it
 * @param requests all that it takes to send the case again, from a new bucket to its deletion
 */
public record Failure(
    Case sample,
    List<Finding> findings,
    boolean gotIn,
    Optional<Declined> declined,
    List<Request> requests) {
  public Failure {
    findings = findings.stream().sorted(Comparator.comparing(Finding::outcome).reversed()).toList();
  }

  public static Outcome outcomeOf(Optional<Failure> failure) {
    return failure.map(Failure::outcome).orElse(Outcome.PASSED);
  }

  /** Returns the first of two that are as grave. */
  public static Optional<Failure> graver(Optional<Failure> one, Optional<Failure> other) {
    return outcomeOf(other).compareTo(outcomeOf(one)) > 0 ? other : one;
  }

  public Finding gravest() {
    return findings.get(0);
  }

  public Outcome outcome() {
    return gravest().outcome();
  }

  /** Returns the answer if the server declined the case outright. */
  public Optional<ServerResponse> declination() {
    return gravest().answer().filter(answer -> !gotIn && answer.declines());
  }

  public boolean lacks(Feature feature) {
    return findings.stream().anyMatch(each -> each.excuse().equals(Optional.of(feature)));
  }

  public String reason() {
    return findings.stream().map(Finding::text).distinct().collect(Collectors.joining("; "));
  }
}

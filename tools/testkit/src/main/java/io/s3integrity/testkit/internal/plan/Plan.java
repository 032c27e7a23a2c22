package io.s3integrity.testkit.internal.plan;

import io.s3integrity.testkit.Capability;
import io.s3integrity.testkit.internal.judge.Case;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import net.jqwik.api.Arbitrary;

/**
 * What one test sends to one server.
 *
 * @param fixed cases that are tried whatever the seed, such as those that failed in the probe
 * @param waived what the test does not ask of the server
 * @param tryOut a case that is sent first, to see whether the server offers the call at all
 */
public record Plan(
    Arbitrary<Case> generated,
    int tries,
    List<Case> fixed,
    Set<Capability> waived,
    Optional<Case> tryOut) {
  Plan(Arbitrary<Case> generated, int tries, List<Case> fixed, Set<Capability> waived) {
    this(generated, tries, fixed, waived, Optional.empty());
  }

  public Plan withTries(int count) {
    return new Plan(generated, count, fixed, waived, tryOut);
  }
}

package io.s3integrity.testkit.internal.plan;

import io.s3integrity.testkit.Capability;
import io.s3integrity.testkit.internal.judge.Case;
import java.util.List;
import java.util.Set;
import net.jqwik.api.Arbitrary;

/**
 * What one test sends to one server.
 *
 * @param fixed cases that are tried whatever the seed, such as those that failed in the probe
 * @param waived what the test does not ask of the server
 */
public record Plan(
    Arbitrary<Case> generated, int tries, List<Case> fixed, Set<Capability> waived) {}

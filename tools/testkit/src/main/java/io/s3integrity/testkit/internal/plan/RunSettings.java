package io.s3integrity.testkit.internal.plan;

import io.s3integrity.testkit.Capability;
import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.internal.wire.Server;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What the user has chosen for a run. */
public record RunSettings(
    Server server,
    Set<Capability> leftOut,
    int tries,
    long seed,
    boolean mustAuthenticate,
    Duration timeout,
    Optional<String> only,
    Optional<String> virtualHostDomain) {
  public RunSettings {
    leftOut = Set.copyOf(leftOut);
  }

  public RunSettings(Server server) {
    this(
        server, Set.of(), 10, 0, false, Duration.ofSeconds(15), Optional.empty(), Optional.empty());
  }

  public RunSettings withLeftOut(Set<Capability> leftOut) {
    return new RunSettings(
        server, leftOut, tries, seed, mustAuthenticate, timeout, only, virtualHostDomain);
  }

  public RunSettings withGeneration(int tries, long seed) {
    return new RunSettings(
        server, leftOut, tries, seed, mustAuthenticate, timeout, only, virtualHostDomain);
  }

  public RunSettings withAuthentication() {
    return new RunSettings(server, leftOut, tries, seed, true, timeout, only, virtualHostDomain);
  }

  public RunSettings withTimeout(Duration timeout) {
    return new RunSettings(
        server, leftOut, tries, seed, mustAuthenticate, timeout, only, virtualHostDomain);
  }

  public RunSettings withOnly(String text) {
    return new RunSettings(
        server,
        leftOut,
        tries,
        seed,
        mustAuthenticate,
        timeout,
        Optional.of(text),
        virtualHostDomain);
  }

  public RunSettings withVirtualHost(String domain) {
    return new RunSettings(
        server, leftOut, tries, seed, mustAuthenticate, timeout, only, Optional.of(domain));
  }

  /** Returns a new set of what is not asked of a server that lacks these features. */
  Set<Capability> waiving(Set<Feature> absent) {
    Set<Capability> waived = new HashSet<>(leftOut);
    waived.addAll(absent);
    return waived;
  }

  <T extends Capability> List<T> notLeftOut(T[] all) {
    return Stream.of(all).filter(each -> !leftOut.contains(each)).toList();
  }
}

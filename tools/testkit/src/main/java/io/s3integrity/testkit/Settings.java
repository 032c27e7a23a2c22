package io.s3integrity.testkit;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What an {@link S3Contract} has been told. */
record Settings(
    Endpoint endpoint,
    Set<Capability> leftOut,
    int tries,
    long seed,
    boolean mustAuthenticate,
    Duration timeout,
    Optional<String> only) {
  Settings {
    leftOut = Set.copyOf(leftOut);
  }

  Settings(Endpoint endpoint) {
    this(endpoint, Set.of(), 10, 0, false, Duration.ofSeconds(15), Optional.empty());
  }

  Settings withLeftOut(Set<Capability> leftOut) {
    return new Settings(endpoint, leftOut, tries, seed, mustAuthenticate, timeout, only);
  }

  Settings withGeneration(int tries, long seed) {
    return new Settings(endpoint, leftOut, tries, seed, mustAuthenticate, timeout, only);
  }

  Settings withAuthentication() {
    return new Settings(endpoint, leftOut, tries, seed, true, timeout, only);
  }

  Settings withTimeout(Duration timeout) {
    return new Settings(endpoint, leftOut, tries, seed, mustAuthenticate, timeout, only);
  }

  Settings withOnly(String text) {
    return new Settings(
        endpoint, leftOut, tries, seed, mustAuthenticate, timeout, Optional.of(text));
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

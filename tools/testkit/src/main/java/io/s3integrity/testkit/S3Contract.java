package io.s3integrity.testkit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicTest;

/**
 * Checks that a server gives valid uploads back whole, and refuses damaged ones with nothing
 * stored. Each test creates a bucket of its own, and deletes it. Immutable.
 *
 * <pre>{@code
 * @TestFactory
 * Stream<DynamicTest> integrity() {
 *   return S3Contract.of(Endpoint.of(uri, accessKeyId, secret)).without(Algorithm.XXHASH3).tests();
 * }
 * }</pre>
 */
public final class S3Contract {
  private final Endpoint endpoint;
  private final Set<Capability> unsupported;
  private final int tries;
  private final long seed;
  private final boolean authenticates;

  private S3Contract(
      Endpoint endpoint, Set<Capability> unsupported, int tries, long seed, boolean authenticates) {
    this.endpoint = requireNonNull(endpoint);
    this.unsupported = Set.copyOf(unsupported);
    this.tries = tries;
    this.seed = seed;
    this.authenticates = authenticates;
  }

  /**
   * Returns the contract of a server that need not authenticate, with 10 tries a test and a fixed
   * seed.
   */
  public static S3Contract of(Endpoint endpoint) {
    return new S3Contract(endpoint, Set.of(), 10, 0, false);
  }

  /** Skips what the server does not support. Tests that need it are reported as skipped. */
  public S3Contract without(Capability... capabilities) {
    Set<Capability> all = new HashSet<>(unsupported);
    all.addAll(List.of(capabilities));
    return new S3Contract(endpoint, all, tries, seed, authenticates);
  }

  /** Adds a test of each {@link Forgery}, for a server that verifies each request's signature. */
  public S3Contract withAuthentication() {
    return new S3Contract(endpoint, unsupported, tries, seed, true);
  }

  /** Makes so many tries in each test, and a tenth as many of multipart uploads. */
  public S3Contract withTries(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("tries must be at least 1, not " + count);
    }
    return new S3Contract(endpoint, unsupported, count, seed, authenticates);
  }

  /** Generates other uploads. */
  public S3Contract withSeed(long seed) {
    return new S3Contract(endpoint, unsupported, tries, seed, authenticates);
  }

  /**
   * Returns the tests, for a JUnit Jupiter {@code @TestFactory}. Nothing is sent until they run.
   */
  public Stream<DynamicTest> tests() {
    List<Mode> modes = supported(Mode.values());
    List<Algorithm> algorithms = supported(Algorithm.values());
    List<DynamicTest> tests = new ArrayList<>();
    for (Mode mode : Mode.values()) {
      tests.add(
          test(
              "stores " + mode,
              List.of(mode),
              () -> S3Arbitraries.uploads(List.of(mode), algorithms),
              Rules::storesWhole,
              tries));
    }
    for (Algorithm algorithm : Algorithm.values()) {
      tests.add(
          test(
              "stores " + algorithm + " checksums",
              List.of(algorithm),
              () ->
                  S3Arbitraries.uploads(
                      S3Arbitraries.payloads(), modes, List.of(Optional.of(algorithm))),
              Rules::storesWhole,
              tries));
      // Any one algorithm can be the one that a server does not compare.
      tests.add(
          test(
              "refuses a wrong " + algorithm + " checksum",
              List.of(algorithm, Damage.WRONG_CHECKSUM),
              () -> S3Arbitraries.damagedUploads(Damage.WRONG_CHECKSUM, modes, List.of(algorithm)),
              Rules::refuses,
              tries));
    }
    for (Damage damage : Damage.values()) {
      Stream.of(Mode.values())
          .filter(damage::fits)
          .forEach(
              mode ->
                  tests.add(
                      test(
                          "refuses " + damage + " in " + mode,
                          Stream.<Capability>concat(
                                  Stream.of(damage, mode), damage.reliesOn(mode).stream())
                              .toList(),
                          () -> S3Arbitraries.damagedUploads(damage, List.of(mode), algorithms),
                          Rules::refuses,
                          tries)));
    }
    tests.add(
        multipartTest("without a checksum", List.of(Feature.MULTIPART), Optional.empty(), false));
    for (Algorithm algorithm : Algorithm.values()) {
      if (algorithm.allows(false)) {
        tests.add(
            multipartTest(
                algorithm + " COMPOSITE",
                List.of(Feature.MULTIPART, algorithm),
                Optional.of(algorithm),
                false));
      }
      if (algorithm.allows(true)) {
        tests.add(
            multipartTest(
                algorithm + " FULL_OBJECT",
                List.of(Feature.MULTIPART, Feature.FULL_OBJECT_MULTIPART, algorithm),
                Optional.of(algorithm),
                true));
      }
    }
    if (authenticates) {
      Stream.of(Forgery.values()).forEach(each -> tests.addAll(forgeryTests(each, algorithms)));
    }
    return tests.stream();
  }

  private List<DynamicTest> forgeryTests(Forgery forgery, List<Algorithm> algorithms) {
    return Stream.of(Mode.values())
        .filter(forgery::fits)
        .map(
            mode ->
                test(
                    "refuses " + forgery + " in " + mode,
                    List.of(forgery, mode),
                    () -> S3Arbitraries.forgedUploads(forgery, List.of(mode), algorithms),
                    Rules::refusesForgery,
                    tries))
        .toList();
  }

  private DynamicTest multipartTest(
      String kind, List<Capability> needs, Optional<Algorithm> algorithm, boolean fullObject) {
    return test(
        "completes multipart " + kind,
        needs,
        () -> S3Arbitraries.twoPartUploads(supported(Mode.values()), algorithm, fullObject),
        Rules::completes,
        Math.max(1, tries / 10));
  }

  private <T> DynamicTest test(
      String name,
      List<Capability> needs,
      Supplier<Arbitrary<T>> generator,
      BiConsumer<Rules, T> rule,
      int count) {
    return DynamicTest.dynamicTest(
        name,
        () -> {
          Assumptions.assumeTrue(
              Collections.disjoint(needs, unsupported), "The server does not support this");
          Arbitrary<T> values;
          try {
            values = generator.get();
          } catch (IllegalArgumentException nothingLeft) {
            values = Assumptions.abort(nothingLeft.getMessage());
          }
          try (Bucket bucket = Bucket.create(endpoint)) {
            var rules = new Rules(bucket, unsupported);
            new Search<T>(bucket, value -> rule.accept(rules, value))
                .run(values, count, seed + name.hashCode());
          }
        });
  }

  private <T extends Capability> List<T> supported(T[] all) {
    return Stream.of(all).filter(each -> !unsupported.contains(each)).toList();
  }
}

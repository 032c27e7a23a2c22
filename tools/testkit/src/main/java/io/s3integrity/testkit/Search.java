package io.s3integrity.testkit;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.RandomGenerator;
import net.jqwik.api.Shrinkable;
import net.jqwik.api.ShrinkingDistance;
import net.jqwik.api.sessions.JqwikSession;

/** Looks for a value that breaks a rule, and shrinks it. It needs no jqwik test around it. */
final class Search<T> {
  private static final int GENERATION_SIZE = 1000;
  private static final Duration MAX_SHRINKING = Duration.ofSeconds(20);

  private record Failure<T>(
      Shrinkable<T> sample, AssertionError cause, List<SignedRequest> requests) {}

  private final Bucket bucket;
  private final Consumer<T> rule;

  Search(Bucket bucket, Consumer<T> rule) {
    this.bucket = bucket;
    this.rule = rule;
  }

  void run(Arbitrary<T> values, int tries, long seed) {
    JqwikSession.run(
        () -> {
          RandomGenerator<T> generator = values.generator(GENERATION_SIZE, true);
          var random = new Random(seed);
          Optional<Failure<T>> failure =
              firstFailure(Stream.generate(() -> generator.next(random)).limit(tries));
          if (failure.isPresent()) {
            throw report(shrink(failure.get()));
          }
        });
  }

  private Failure<T> shrink(Failure<T> first) {
    Instant end = Instant.now().plus(MAX_SHRINKING);
    Failure<T> smallest = first;
    while (true) {
      ShrinkingDistance distance = smallest.sample().distance();
      Optional<Failure<T>> smaller =
          firstFailure(
              smallest
                  .sample()
                  .shrink()
                  .takeWhile(each -> Instant.now().isBefore(end))
                  .filter(each -> each.distance().compareTo(distance) < 0));
      if (smaller.isEmpty()) {
        return smallest;
      }
      smallest = smaller.get();
    }
  }

  private Optional<Failure<T>> firstFailure(Stream<Shrinkable<T>> samples) {
    return samples
        .map(this::attempt)
        .filter(Optional::isPresent)
        .findFirst()
        .flatMap(Function.identity());
  }

  private Optional<Failure<T>> attempt(Shrinkable<T> sample) {
    try {
      rule.accept(sample.value());
      return Optional.empty();
    } catch (AssertionError e) {
      return Optional.of(new Failure<>(sample, e, bucket.history()));
    }
  }

  private AssertionError report(Failure<T> failure) {
    String replay =
        failure.requests().stream().map(Search::command).collect(Collectors.joining("\n"));
    return new AssertionError(
        "%s\nSmallest failing case: %s\nEach line prints one request, to replay against %s:\n%s"
            .formatted(
                failure.cause().getMessage(), failure.sample().value(), bucket.endpoint, replay),
        failure.cause());
  }

  private static String command(SignedRequest request) {
    try {
      return request.isPrintedWhole()
          ? request.toString()
          : "cat '"
              + Files.write(Files.createTempFile("s3-contract-", ".http"), request.toBytes())
              + "'";
    } catch (IOException e) {
      return request.toString();
    }
  }
}

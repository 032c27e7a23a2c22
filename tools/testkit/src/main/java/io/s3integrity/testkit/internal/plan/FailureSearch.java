package io.s3integrity.testkit.internal.plan;

import io.s3integrity.testkit.Outcome;
import io.s3integrity.testkit.internal.judge.Case;
import io.s3integrity.testkit.internal.judge.Failure;
import io.s3integrity.testkit.internal.judge.Trial;
import io.s3integrity.testkit.internal.wire.Bucket;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.RandomGenerator;
import net.jqwik.api.Shrinkable;
import net.jqwik.api.ShrinkingDistance;
import net.jqwik.api.sessions.JqwikSession;

/** Looks for the gravest failure of a test, and shrinks it. It needs no jqwik test around it. */
public final class FailureSearch {
  private static final int GENERATION_SIZE = 1000;
  private static final Duration MAX_SHRINKING = Duration.ofSeconds(10);

  private record Found(Shrinkable<Case> sample, Failure failure) {}

  private final Bucket bucket;
  private final Plan plan;
  private Optional<Found> found = Optional.empty();

  public FailureSearch(Bucket bucket, Plan plan) {
    this.bucket = bucket;
    this.plan = plan;
  }

  public Optional<Failure> run(long seed) {
    JqwikSession.run(
        () -> {
          Iterator<Shrinkable<Case>> samples = samples(seed).iterator();
          while (samples.hasNext() && outcome() != Outcome.DAMAGE && !bucket.client.isStalled()) {
            attempt(samples.next())
                .filter(next -> next.failure().outcome().compareTo(outcome()) > 0)
                .ifPresent(next -> found = Optional.of(next));
          }
          found = found.map(this::shrink);
        });
    return found.map(Found::failure);
  }

  private Outcome outcome() {
    return Failure.outcomeOf(found.map(Found::failure));
  }

  private List<Shrinkable<Case>> samples(long seed) {
    RandomGenerator<Case> generator = plan.generated().generator(GENERATION_SIZE, true);
    var random = new Random(seed);
    List<Shrinkable<Case>> samples = new ArrayList<>();
    Stream.generate(() -> generator.next(random)).limit(plan.tries()).forEach(samples::add);
    plan.fixed().forEach(each -> samples.add(Shrinkable.unshrinkable(each)));
    return samples;
  }

  /** A smaller case counts only if it fails at least as gravely. */
  private Found shrink(Found first) {
    Instant end = Instant.now().plus(MAX_SHRINKING);
    Found smallest = first;
    while (true) {
      ShrinkingDistance distance = smallest.sample().distance();
      Outcome outcome = smallest.failure().outcome();
      Optional<Found> smaller =
          smallest
              .sample()
              .shrink()
              .takeWhile(each -> Instant.now().isBefore(end) && !bucket.client.isStalled())
              .filter(each -> each.distance().compareTo(distance) < 0)
              .flatMap(each -> attempt(each).stream())
              .filter(each -> each.failure().outcome().compareTo(outcome) >= 0)
              .findFirst();
      if (smaller.isEmpty()) {
        return smallest;
      }
      smallest = smaller.get();
    }
  }

  private Optional<Found> attempt(Shrinkable<Case> sample) {
    return Trial.run(sample.value(), bucket, plan.waived()).map(each -> new Found(sample, each));
  }
}

package io.s3integrity.testkit.internal.plan;

import static java.util.Comparator.naturalOrder;

import io.s3integrity.testkit.Outcome;
import io.s3integrity.testkit.internal.judge.Case;
import io.s3integrity.testkit.internal.judge.Failure;
import io.s3integrity.testkit.internal.wire.Shape;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * How one small case went in each shape. A shape has a mode and an algorithm, and this decides
 * which of their tests answers for its failure: the mode's if no algorithm does better in that
 * place, and else the algorithm's. Each failure thus has a test, and fails no unrelated one.
 */
record ShapeResults(Map<Shape, Optional<Failure>> results) {
  List<Shape> shapes() {
    return List.copyOf(results.keySet());
  }

  Optional<Failure> failure(Shape shape) {
    return results.getOrDefault(shape, Optional.empty());
  }

  List<Shape> passed() {
    return shapes().stream().filter(shape -> failure(shape).isEmpty()).toList();
  }

  List<Case> failedCases(List<Shape> shapes) {
    return shapes.stream().flatMap(shape -> failure(shape).stream()).map(Failure::sample).toList();
  }

  /** Returns those of these shapes that a mode's test answers for. */
  List<Shape> forMode(List<Shape> shapes) {
    return shapes.stream().filter(shape -> outcome(shape) == mildestInPlaceOf(shape)).toList();
  }

  /** Returns those of these shapes that an algorithm's test answers for. */
  List<Shape> forAlgorithm(List<Shape> shapes) {
    List<Shape> inBestPlaces = mildest(shapes, this::mildestInPlaceOf);
    return shapes.stream()
        .filter(shape -> inBestPlaces.contains(shape) || outcome(shape) != mildestInPlaceOf(shape))
        .toList();
  }

  /** Returns the shapes that went best, for a test of something else. */
  List<Shape> best(List<Shape> shapes) {
    return mildest(shapes, this::outcome);
  }

  private static List<Shape> mildest(List<Shape> shapes, Function<Shape, Outcome> rating) {
    Optional<Outcome> mildest = shapes.stream().map(rating).min(naturalOrder());
    return shapes.stream()
        .filter(shape -> mildest.equals(Optional.of(rating.apply(shape))))
        .toList();
  }

  private Outcome outcome(Shape shape) {
    return Failure.outcomeOf(failure(shape));
  }

  private Outcome mildestInPlaceOf(Shape shape) {
    return results.keySet().stream()
        .filter(shape::isPlacedLike)
        .map(this::outcome)
        .min(naturalOrder())
        .orElse(Outcome.PASSED);
  }
}

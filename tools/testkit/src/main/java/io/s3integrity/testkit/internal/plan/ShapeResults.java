package io.s3integrity.testkit.internal.plan;

import static java.util.Comparator.naturalOrder;

import io.s3integrity.testkit.Outcome;
import io.s3integrity.testkit.internal.judge.Case;
import io.s3integrity.testkit.internal.judge.Failure;
import io.s3integrity.testkit.internal.wire.UploadShape;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * How one small case went in each shape. A shape has a mode and an algorithm, and this decides
 * which of their tests answers for its failure: the mode's if no algorithm does better in that
 * place, and else the algorithm's. Each failure thus has a test, and fails no unrelated one.
 */
record ShapeResults(Map<UploadShape, Optional<Failure>> results) {
  List<UploadShape> shapes() {
    return List.copyOf(results.keySet());
  }

  Optional<Failure> failure(UploadShape shape) {
    return results.getOrDefault(shape, Optional.empty());
  }

  List<UploadShape> passed() {
    return shapes().stream().filter(shape -> failure(shape).isEmpty()).toList();
  }

  List<Case> failedCases(List<UploadShape> shapes) {
    return shapes.stream().flatMap(shape -> failure(shape).stream()).map(Failure::sample).toList();
  }

  /** Returns those of these shapes that a mode's test answers for. */
  List<UploadShape> forMode(List<UploadShape> shapes) {
    return shapes.stream().filter(shape -> outcome(shape) == mildestInPlaceOf(shape)).toList();
  }

  /** Returns those of these shapes that an algorithm's test answers for. */
  List<UploadShape> forAlgorithm(List<UploadShape> shapes) {
    List<UploadShape> inBestPlaces = mildest(shapes, this::mildestInPlaceOf);
    return shapes.stream()
        .filter(shape -> inBestPlaces.contains(shape) || outcome(shape) != mildestInPlaceOf(shape))
        .toList();
  }

  /** Returns the shapes that went best, for a test of something else. */
  List<UploadShape> best(List<UploadShape> shapes) {
    return mildest(shapes, this::outcome);
  }

  private static List<UploadShape> mildest(
      List<UploadShape> shapes, Function<UploadShape, Outcome> rating) {
    Optional<Outcome> mildest = shapes.stream().map(rating).min(naturalOrder());
    return shapes.stream()
        .filter(shape -> mildest.equals(Optional.of(rating.apply(shape))))
        .toList();
  }

  private Outcome outcome(UploadShape shape) {
    return Failure.outcomeOf(failure(shape));
  }

  private Outcome mildestInPlaceOf(UploadShape shape) {
    return results.keySet().stream()
        .filter(shape::isPlacedLike)
        .map(this::outcome)
        .min(naturalOrder())
        .orElse(Outcome.PASSED);
  }
}

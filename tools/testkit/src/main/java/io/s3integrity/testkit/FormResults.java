package io.s3integrity.testkit;

import static java.util.Comparator.naturalOrder;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * How one small case went in each form. A form has a mode and an algorithm, and this decides which
 * of their tests answers for its failure: the mode's if no algorithm does better in that place, and
 * else the algorithm's. Each failure thus has a test, and fails no unrelated one.
 */
record FormResults(Map<Form, Optional<Failure>> results) {
  List<Form> forms() {
    return List.copyOf(results.keySet());
  }

  Optional<Failure> failure(Form form) {
    return results.getOrDefault(form, Optional.empty());
  }

  List<Case> failedCases(List<Form> forms) {
    return forms.stream().flatMap(form -> failure(form).stream()).map(Failure::sample).toList();
  }

  /** Returns those of these forms that a mode's test answers for. */
  List<Form> forMode(List<Form> forms) {
    return forms.stream().filter(form -> outcome(form) == mildestInPlaceOf(form)).toList();
  }

  /** Returns those of these forms that an algorithm's test answers for. */
  List<Form> forAlgorithm(List<Form> forms) {
    List<Form> inBestPlaces = mildest(forms, this::mildestInPlaceOf);
    return forms.stream()
        .filter(form -> inBestPlaces.contains(form) || outcome(form) != mildestInPlaceOf(form))
        .toList();
  }

  /** Returns the forms that went best, for a test of something else. */
  List<Form> best(List<Form> forms) {
    return mildest(forms, this::outcome);
  }

  private static List<Form> mildest(List<Form> forms, Function<Form, Outcome> rating) {
    Optional<Outcome> mildest = forms.stream().map(rating).min(naturalOrder());
    return forms.stream().filter(form -> mildest.equals(Optional.of(rating.apply(form)))).toList();
  }

  private Outcome outcome(Form form) {
    return Failure.outcomeOf(failure(form));
  }

  private Outcome mildestInPlaceOf(Form form) {
    return results.keySet().stream()
        .filter(form::isPlacedLike)
        .map(this::outcome)
        .min(naturalOrder())
        .orElse(Outcome.PASSED);
  }
}

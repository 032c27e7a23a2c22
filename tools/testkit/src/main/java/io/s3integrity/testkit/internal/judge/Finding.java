package io.s3integrity.testkit.internal.judge;

import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.Outcome;
import io.s3integrity.testkit.internal.wire.ServerResponse;
import java.util.Optional;

/**
 * One thing that a server did wrong.
 *
 * @param complaint what was wrong, in words that end where any answer goes
 * @param answer the answer that was wrong as a whole, if one was
 * @param excuse the feature without which this would be right
 */
public record Finding(
    Outcome outcome, String complaint, Optional<ServerResponse> answer, Optional<Feature> excuse) {
  static Finding of(Outcome outcome, String complaint) {
    return new Finding(outcome, complaint, Optional.empty(), Optional.empty());
  }

  static Finding of(Outcome outcome, String complaint, ServerResponse answer) {
    return new Finding(outcome, complaint, Optional.of(answer), Optional.empty());
  }

  public String text() {
    return complaint + answer.map(each -> " " + each).orElse("");
  }

  Finding unlessWithout(Feature feature) {
    return new Finding(outcome, complaint, answer, Optional.of(feature));
  }
}

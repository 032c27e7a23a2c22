package io.s3integrity.testkit.internal.plan;

import static java.util.Objects.requireNonNull;

import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.internal.judge.Failure;
import io.s3integrity.testkit.internal.judge.Finding;
import io.s3integrity.testkit.internal.wire.MultipartKind;
import io.s3integrity.testkit.internal.wire.UploadShape;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How an upload of one small part went in each kind that the server does not decline.
 *
 * @param partShapes the shape that the part had
 */
record MultipartResults(
    Map<MultipartKind, UploadShape> partShapes, Map<MultipartKind, Failure> failures) {
  List<MultipartKind> tried() {
    return List.copyOf(partShapes.keySet());
  }

  UploadShape partShape(MultipartKind kind) {
    return requireNonNull(partShapes.get(kind));
  }

  /**
   * Returns the kinds that passed, or else those that have no more than a wrong ETag or checksum.
   */
  List<MultipartKind> usable() {
    List<MultipartKind> passed =
        tried().stream().filter(kind -> !failures.containsKey(kind)).toList();
    return passed.isEmpty()
        ? tried().stream()
            .filter(kind -> findings(kind).allMatch(each -> each.excuse().isPresent()))
            .toList()
        : passed;
  }

  /** Returns what the usable kinds get wrong, which their own test reports. */
  Set<Feature> excuses() {
    return usable().stream()
        .flatMap(this::findings)
        .flatMap(finding -> finding.excuse().stream())
        .collect(Collectors.toSet());
  }

  private Stream<Finding> findings(MultipartKind kind) {
    return Stream.ofNullable(failures.get(kind)).flatMap(failure -> failure.findings().stream());
  }
}

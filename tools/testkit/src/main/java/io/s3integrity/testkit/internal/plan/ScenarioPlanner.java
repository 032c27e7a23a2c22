package io.s3integrity.testkit.internal.plan;

import io.s3integrity.testkit.Capability;
import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.Mode;
import io.s3integrity.testkit.internal.judge.Case;
import io.s3integrity.testkit.internal.judge.Scenario;
import io.s3integrity.testkit.internal.wire.MultipartKind;
import io.s3integrity.testkit.internal.wire.MultipartSpec;
import io.s3integrity.testkit.internal.wire.ObjectSpec;
import io.s3integrity.testkit.internal.wire.Payload;
import io.s3integrity.testkit.internal.wire.PutSpec;
import io.s3integrity.testkit.internal.wire.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;

/**
 * Chooses the uploads that a scenario begins with, among those that the probe saw work. So a fault
 * in an upload fails its own test, and not all that follow it. Each algorithm and each kind of
 * multipart upload is tried whatever the seed.
 */
record ScenarioPlanner(Settings settings, Survey survey, Scenario scenario) {
  /** Random bytes of this size show a wrong offset. */
  private static final int SMALL = 10;

  Optional<Plan> plainObjects() {
    return objects(sound(shape -> shape.algorithm().isEmpty()), Set.of());
  }

  Optional<Plan> plainObjectsIfPartsWork() {
    return survey.multipart().usable().contains(MultipartKind.PLAIN)
        ? objects(sound(shape -> shape.algorithm().isEmpty()), survey.multipart().excuses())
        : Optional.empty();
  }

  /** Has each algorithm whose checksum the server returns. */
  Optional<Plan> objects() {
    return objects(sound(shape -> true), Set.of());
  }

  /** Has the algorithms whose checksum header the server compares best. */
  Optional<Plan> checkedObjects() {
    List<Shape> inHeader =
        survey.accepted().stream()
            .filter(shape -> shape.algorithm().isPresent() && shape.named() && !shape.trailer())
            .toList();
    return objects(Survey.onePerAlgorithm(survey.checks().best(inHeader)), Set.of());
  }

  /** The plainest shape comes first, since no digest there can stand in for a missing check. */
  Optional<Plan> objectsIn(Mode mode) {
    return objects(
        survey.accepted().stream().filter(shape -> shape.mode() == mode).limit(1).toList(),
        Set.of());
  }

  Optional<Plan> plainParts() {
    List<MultipartKind> plain =
        survey.multipart().tried().stream().filter(MultipartKind.PLAIN::equals).toList();
    return uploads(plain, plain.stream().map(this::twoParts).toList(), Set.of());
  }

  Optional<Plan> onePartOfEveryKind() {
    return uploads(survey.multipart().tried(), List.of(), Set.of());
  }

  Optional<Plan> onePart() {
    return usableUploads(List.of());
  }

  /** Adds two parts for each type of checksum, since such an object takes over 5 MiB. */
  Optional<Plan> multipartObjects() {
    List<MultipartKind> usable = survey.multipart().usable();
    List<MultipartKind> withChecksum =
        Stream.of(false, true)
            .flatMap(
                full ->
                    usable.stream()
                        .filter(kind -> kind.algorithm().isPresent() && kind.fullObject() == full)
                        .limit(1))
            .toList();
    return usableUploads(
        (withChecksum.isEmpty() ? usable : withChecksum).stream().map(this::twoParts).toList());
  }

  /** Adds two small parts, of which the second has its checksum in a trailer if it can. */
  Optional<Plan> looseParts() {
    List<ObjectSpec> more = new ArrayList<>();
    for (MultipartKind kind : survey.multipart().usable()) {
      Shape shape =
          kind.partShapes(survey.stores().passed()).stream()
              .filter(each -> each.trailer() && survey.partModes().contains(each.mode()))
              .findFirst()
              .orElse(survey.multipart().partShape(kind));
      PutSpec first = small(survey.multipart().partShape(kind));
      more.add(new MultipartSpec(kind, List.of(first, small(shape).resized(SMALL + 1))));
    }
    return usableUploads(more);
  }

  private List<Shape> sound(Predicate<Shape> wanted) {
    return Survey.onePerAlgorithm(survey.stores().passed().stream().filter(wanted).toList());
  }

  private Optional<Plan> objects(List<Shape> candidates, Set<Feature> excuses) {
    List<Shape> shapes = candidates.stream().filter(shape -> scenario.fits(small(shape))).toList();
    if (shapes.isEmpty()) {
      return Optional.empty();
    }
    List<ObjectSpec> fixed = new ArrayList<>(shapes.stream().map(this::small).toList());
    PutSpec plainest = small(shapes.get(0));
    fixed.add(plainest.resized(PutSpec.SEVERAL_CHUNKS));
    if (scenario.minSize < plainest.size()) {
      fixed.add(plainest.resized(scenario.minSize));
    }
    return plan(generated(shapes).map(ObjectSpec.class::cast), fixed, excuses);
  }

  private Optional<Plan> usableUploads(List<ObjectSpec> more) {
    return uploads(survey.multipart().usable(), more, survey.multipart().excuses());
  }

  private Optional<Plan> uploads(
      List<MultipartKind> kinds, List<ObjectSpec> more, Set<Feature> excuses) {
    if (kinds.isEmpty()) {
      return Optional.empty();
    }
    List<ObjectSpec> fixed = new ArrayList<>();
    kinds.forEach(
        kind ->
            fixed.add(MultipartSpec.ofOnePart(kind, small(survey.multipart().partShape(kind)))));
    PutSpec plainest = fixed.get(0).parts().get(0);
    fixed.add(MultipartSpec.ofOnePart(kinds.get(0), plainest.resized(scenario.minSize)));
    fixed.addAll(more);
    Arbitrary<ObjectSpec> generated =
        Arbitraries.of(kinds)
            .flatMap(
                kind ->
                    generated(List.of(survey.multipart().partShape(kind)))
                        .map(part -> MultipartSpec.ofOnePart(kind, part)));
    return plan(generated, fixed, excuses);
  }

  private ObjectSpec twoParts(MultipartKind kind) {
    PutSpec last = small(survey.multipart().partShape(kind));
    return new MultipartSpec(kind, List.of(last.resized(PutSpec.MIN_PART_SIZE), last));
  }

  private PutSpec small(Shape shape) {
    var content = new Payload(Math.max(SMALL, scenario.minSize), 2);
    return new PutSpec(content, shape, false, PutSpec.USUAL_CHUNK_SIZE);
  }

  private Arbitrary<PutSpec> generated(List<Shape> shapes) {
    return new UploadArbitraries(shapes, List.of(false)).from(scenario.minSize);
  }

  private Optional<Plan> plan(
      Arbitrary<ObjectSpec> generated, List<ObjectSpec> fixed, Set<Feature> excuses) {
    Function<ObjectSpec, Case> rule = upload -> new Case.Played(scenario, upload);
    Set<Capability> waived = settings.waiving(survey.absent());
    waived.addAll(excuses);
    return Optional.of(
        new Plan(
            generated.map(rule),
            Math.max(1, settings.tries() - 2),
            fixed.stream().skip(1).map(rule).toList(),
            waived,
            Optional.of(rule.apply(fixed.get(0)))));
  }
}

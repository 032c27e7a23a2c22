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
import io.s3integrity.testkit.internal.wire.UploadShape;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;

/**
 * Chooses the uploads that a scenario begins with, among those that the probe saw work. So a fault
 * in an upload fails its own test, and not all that follow it. Each algorithm and kind of multipart
 * upload that a test generates is also tried whatever the seed.
 */
record ScenarioPlanner(RunSettings settings, Survey survey, Scenario scenario) {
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

  /** Has no checksum, and then the algorithms whose checksums the server returns. */
  Optional<Plan> objects() {
    List<UploadShape> shapes = sound(shape -> true);
    return objects(
        scenario.variesByAlgorithm() ? shapes : shapes.stream().limit(2).toList(), Set.of());
  }

  /** Has the algorithms whose checksum header the server compares best. */
  Optional<Plan> checkedObjects() {
    List<UploadShape> inHeader =
        survey.accepted().stream()
            .filter(shape -> shape.algorithm().isPresent() && shape.named() && !shape.trailer())
            .toList();
    return objects(Survey.onePer(survey.checks().best(inHeader), UploadShape::algorithm), Set.of());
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
    return uploads(plain, this::onePart, plain, Set.of());
  }

  Optional<Plan> onePartOfEveryKind() {
    return uploads(survey.multipart().tried(), this::onePart, List.of(), Set.of());
  }

  Optional<Plan> onePart() {
    return uploads(kinds(), this::onePart, List.of(), survey.multipart().excuses());
  }

  /** Two parts take over 5 MiB, so there is one such object, or one for each type of checksum. */
  Optional<Plan> multipartObjects() {
    List<MultipartKind> large =
        Survey.preferring(onePerType(), kind -> kind.algorithm().isPresent());
    int count = scenario == Scenario.PART_NUMBER ? 2 : 1;
    return uploads(
        kinds(), this::onePart, large.stream().limit(count).toList(), survey.multipart().excuses());
  }

  Optional<Plan> looseParts() {
    return uploads(kinds(), this::twoSmallParts, List.of(), survey.multipart().excuses());
  }

  private List<MultipartKind> kinds() {
    return scenario.variesByAlgorithm() ? survey.multipart().usable() : onePerType();
  }

  /** Returns the first usable kind without a checksum, with a composite, and with a full one. */
  private List<MultipartKind> onePerType() {
    return Survey.onePer(
        survey.multipart().usable(), kind -> List.of(kind.isComposite(), kind.fullObject()));
  }

  private List<UploadShape> sound(Predicate<UploadShape> wanted) {
    return Survey.onePer(
        survey.stores().passed().stream().filter(wanted).toList(), UploadShape::algorithm);
  }

  private Optional<Plan> objects(List<UploadShape> candidates, Set<Feature> excuses) {
    List<UploadShape> shapes =
        candidates.stream().filter(shape -> scenario.fits(small(shape))).toList();
    if (shapes.isEmpty()) {
      return Optional.empty();
    }
    List<ObjectSpec> fixed = new ArrayList<>(shapes.stream().map(this::small).toList());
    PutSpec plainest = small(shapes.get(0));
    if (scenario.variesBySize()) {
      IntStream.of(PutSpec.SEVERAL_CHUNKS, scenario.minSize)
          .filter(size -> size != plainest.size())
          .forEach(size -> fixed.add(plainest.resized(size)));
    }
    return plan(generated(shapes).map(ObjectSpec.class::cast), fixed, excuses);
  }

  /** An object of two parts comes first, as that is what some servers decline to handle. */
  private Optional<Plan> uploads(
      List<MultipartKind> kinds,
      Function<MultipartKind, ObjectSpec> small,
      List<MultipartKind> large,
      Set<Feature> excuses) {
    if (kinds.isEmpty()) {
      return Optional.empty();
    }
    List<ObjectSpec> fixed = new ArrayList<>(large.stream().map(this::twoParts).toList());
    kinds.stream().map(small).forEach(fixed::add);
    fixed.add(
        MultipartSpec.ofOnePart(kinds.get(0), smallPart(kinds.get(0)).resized(scenario.minSize)));
    Arbitrary<ObjectSpec> generated =
        Arbitraries.of(kinds)
            .flatMap(
                kind ->
                    generated(List.of(survey.multipart().partShape(kind)))
                        .map(part -> MultipartSpec.ofOnePart(kind, part)));
    return plan(generated, fixed, excuses);
  }

  private ObjectSpec onePart(MultipartKind kind) {
    return MultipartSpec.ofOnePart(kind, smallPart(kind));
  }

  private ObjectSpec twoParts(MultipartKind kind) {
    return new MultipartSpec(
        kind, List.of(smallPart(kind).resized(PutSpec.MIN_PART_SIZE), smallPart(kind)));
  }

  /** The second has its checksum in a trailer if it can, as the SDKs send it. */
  private ObjectSpec twoSmallParts(MultipartKind kind) {
    UploadShape second =
        kind.partShapes(survey.stores().passed()).stream()
            .filter(shape -> shape.trailer() && survey.partModes().contains(shape.mode()))
            .findFirst()
            .orElse(survey.multipart().partShape(kind));
    return new MultipartSpec(kind, List.of(smallPart(kind), small(second).resized(SMALL + 1)));
  }

  private PutSpec smallPart(MultipartKind kind) {
    return small(survey.multipart().partShape(kind));
  }

  private PutSpec small(UploadShape shape) {
    var content = new Payload(Math.max(SMALL, scenario.minSize), 2);
    return new PutSpec(content, shape, false, PutSpec.USUAL_CHUNK_SIZE);
  }

  private Arbitrary<PutSpec> generated(List<UploadShape> shapes) {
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

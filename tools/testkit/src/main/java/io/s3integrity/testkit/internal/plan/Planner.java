package io.s3integrity.testkit.internal.plan;

import io.s3integrity.testkit.Algorithm;
import io.s3integrity.testkit.Capability;
import io.s3integrity.testkit.Damage;
import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.Forgery;
import io.s3integrity.testkit.Mode;
import io.s3integrity.testkit.internal.judge.Case;
import io.s3integrity.testkit.internal.judge.Failure;
import io.s3integrity.testkit.internal.wire.DamagedPut;
import io.s3integrity.testkit.internal.wire.Damages;
import io.s3integrity.testkit.internal.wire.Modes;
import io.s3integrity.testkit.internal.wire.MultipartKind;
import io.s3integrity.testkit.internal.wire.PutSpec;
import io.s3integrity.testkit.internal.wire.UploadShape;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;

/**
 * Chooses each test's uploads, so that it varies only what works on this server. A plan is absent
 * if the server accepts no upload that the test could send.
 */
public record Planner(RunSettings settings, Survey survey) {
  /** Servers take another path once a body outgrows their buffers, often at a few MiB. */
  private static final int LARGE = (5 << 20) + 1;

  /** One mode for each check that can reveal a changed byte: a hash, a checksum and a signature. */
  private static final Set<Mode> WITH_LARGE_UPLOADS =
      Set.of(Mode.SHA256, Mode.STREAMING_UNSIGNED_TRAILER, Mode.STREAMING_HMAC);

  /** Where a checksum is needed, it goes where clients put it. */
  private static final Comparator<PutSpec> PLAINEST_FIRST =
      Comparator.comparing(PutSpec::hasContentMd5)
          .thenComparing(upload -> upload.algorithm().isPresent() && !upload.hasTrailer());

  Optional<Plan> stores(Mode mode) {
    List<UploadShape> shapes = survey.stores().forMode(supported(shape -> shape.mode() == mode));
    List<Case> fixed = new ArrayList<>(survey.stores().failedCases(shapes));
    survey.failuresOf(mode).stream()
        .map(Failure::sample)
        .filter(Case.Valid.class::isInstance)
        .forEach(fixed::add);
    if (WITH_LARGE_UPLOADS.contains(mode) && !shapes.isEmpty()) {
      fixed.add(new Case.Valid(PutSpec.tiny(shapes.get(0), false).resized(LARGE)));
    }
    Set<Capability> waived = waived();
    if (mode == Mode.SHA256) {
      boolean contentMd5 = survey.gaps().among(List.of(Damage.WRONG_CONTENT_MD5)).isEmpty();
      fixed.add(new Case.Valid(PutSpec.tiny(UploadShape.PLAIN, contentMd5)));
      askFor(Feature.MD5_ETAGS, waived);
    }
    return plan(shapes, Case.Valid::new, fixed, waived);
  }

  Optional<Plan> stores(Algorithm algorithm) {
    List<UploadShape> shapes =
        survey.stores().forAlgorithm(supported(shape -> shape.has(algorithm)));
    Set<Capability> waived = waived();
    askFor(Feature.STORED_CHECKSUMS, waived);
    return plan(
        survey.inSoundModes(shapes), Case.Valid::new, survey.stores().failedCases(shapes), waived);
  }

  Optional<Plan> refusesWrong(Algorithm algorithm) {
    List<UploadShape> shapes =
        survey
            .checks()
            .forAlgorithm(
                accepted(
                    shape ->
                        shape.has(algorithm)
                            && !settings.leftOut().contains(shape.wrongChecksum())));
    return plan(
        survey.inSoundModes(shapes),
        upload -> new Case.Damaged(upload, upload.shape.wrongChecksum()),
        survey.checks().failedCases(shapes),
        waived());
  }

  public Optional<Plan> refuses(Damage damage, Mode mode) {
    List<Integer> sizes =
        damage == Damage.CHANGED_BYTE && WITH_LARGE_UPLOADS.contains(mode)
            ? List.of(LARGE)
            : List.of(PutSpec.SEVERAL_CHUNKS);
    return refuses(
        damage,
        accepted(shape -> shape.mode() == mode),
        sizes,
        each -> new Case.Damaged(each, damage));
  }

  Optional<Plan> refusesInPart(Damage damage) {
    List<UploadShape> shapes =
        asParts(survey.accepted()).stream()
            .filter(shape -> Damages.fits(damage, shape.mode()))
            .filter(
                shape ->
                    Collections.disjoint(
                        Damages.reliesOn(damage, shape.mode()), settings.leftOut()))
            .toList();
    return refuses(
        damage, survey.inSoundModes(shapes), List.of(), each -> new Case.DamagedPart(each, damage));
  }

  /** Besides generated uploads it sends tiny ones, and the plainest at each of these sizes. */
  private Optional<Plan> refuses(
      Damage damage,
      List<UploadShape> candidates,
      List<Integer> sizes,
      Function<PutSpec, Case> rule) {
    List<Boolean> contentMd5s =
        Damages.needsContentMd5(damage) ? List.of(true) : survey.contentMd5s();
    List<PutSpec> fitting =
        candidates.stream()
            .flatMap(shape -> contentMd5s.stream().map(md5 -> PutSpec.tiny(shape, md5)))
            .filter(each -> Damages.fits(damage, each))
            .toList();
    List<UploadShape> all = fitting.stream().map(upload -> upload.shape).distinct().toList();
    List<UploadShape> shapes =
        damage == Damage.CHANGED_BYTE
            ? survey.checks().best(all)
            : Damages.needsChecksum(damage) ? survey.checks().forMode(all) : all;
    if (shapes.isEmpty()) {
      return Optional.empty();
    }
    Arbitrary<Case> generated =
        new UploadArbitraries(shapes, contentMd5s)
            .from(Damages.minSize(damage))
            .filter(each -> Damages.fits(damage, each))
            .map(rule);
    // In the plainest upload, no other check can stand in for the one that is missing.
    List<PutSpec> fixed =
        onePerPath(
            fitting.stream()
                .filter(upload -> shapes.contains(upload.shape))
                .sorted(
                    Comparator.comparing(
                            (PutSpec upload) -> new DamagedPut(upload, damage).failsSeveralChecks())
                        .thenComparing(PLAINEST_FIRST))
                .toList());
    Stream<PutSpec> larger = sizes.stream().map(fixed.get(0)::resized);
    int tries = Math.max(1, settings.tries() - 1 - sizes.size());
    return Optional.of(
        new Plan(
            generated, tries, Stream.concat(fixed.stream(), larger).map(rule).toList(), waived()));
  }

  /**
   * Returns the first upload in each mode, for each place of a checksum, and with Content-MD5.
   * Servers have code of their own for each, and no verdict should hang on the seed.
   */
  private static List<PutSpec> onePerPath(List<PutSpec> uploads) {
    List<PutSpec> chosen = new ArrayList<>();
    Set<Object> seen = new HashSet<>();
    for (PutSpec upload : uploads) {
      List<Boolean> place = List.of(upload.algorithm().isPresent(), upload.hasTrailer());
      if (seen.addAll(List.of(upload.mode(), place, upload.hasContentMd5()))) {
        chosen.add(upload);
      }
    }
    return chosen;
  }

  public Optional<Plan> refuses(Forgery forgery, Mode mode) {
    List<UploadShape> shapes = accepted(shape -> shape.mode() == mode);
    Function<PutSpec, Case> rule = upload -> new Case.Forged(upload, forgery);
    List<PutSpec> fixed =
        onePerPath(shapes.stream().map(shape -> PutSpec.tiny(shape, false)).toList());
    return plan(shapes, rule, fixed.stream().map(rule).toList(), waived())
        .map(plan -> plan.withTries(Math.max(1, settings.tries() - fixed.size())));
  }

  public Optional<Plan> completes(MultipartKind kind) {
    List<UploadShape> sound =
        survey.inSoundModes(
            survey
                .checks()
                .best(survey.stores().best(asParts(kind.partShapes(survey.accepted())))));
    // SigV4a is slow for a full part, and the tests of a damaged part have it.
    List<UploadShape> shapes = Survey.preferring(sound, shape -> !Modes.isEcdsa(shape.mode()));
    if (shapes.isEmpty()) {
      return Optional.empty();
    }
    Arbitrary<Case> generated =
        new UploadArbitraries(shapes, survey.contentMd5s())
            .inParts(kind, 1, PutSpec.MIN_PART_SIZE)
            .map(Case.InParts::new);
    return Optional.of(
        new Plan(generated, Math.max(1, settings.tries() / 10), List.of(), waived()));
  }

  private Optional<Plan> plan(
      List<UploadShape> shapes,
      Function<PutSpec, Case> rule,
      List<Case> fixed,
      Set<Capability> waived) {
    if (shapes.isEmpty()) {
      return Optional.empty();
    }
    Arbitrary<Case> generated =
        new UploadArbitraries(shapes, survey.contentMd5s()).from(0).map(rule);
    return Optional.of(new Plan(generated, settings.tries(), fixed, waived));
  }

  private List<UploadShape> asParts(List<UploadShape> shapes) {
    return shapes.stream().filter(shape -> survey.partModes().contains(shape.mode())).toList();
  }

  private List<UploadShape> supported(Predicate<UploadShape> wanted) {
    return survey.stores().shapes().stream().filter(wanted).toList();
  }

  private List<UploadShape> accepted(Predicate<UploadShape> wanted) {
    return survey.accepted().stream().filter(wanted).toList();
  }

  private Set<Capability> waived() {
    return settings.waiving(survey.absent());
  }

  /** Makes this the test that reports the feature's absence. */
  private void askFor(Feature feature, Set<Capability> waived) {
    if (!settings.leftOut().contains(feature)) {
      waived.remove(feature);
    }
  }
}

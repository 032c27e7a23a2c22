package io.s3integrity.testkit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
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
record Planner(Settings settings, Survey survey) {
  /** Servers take another path once a body outgrows their buffers, often at a few MiB. */
  private static final int LARGE = (5 << 20) + 1;

  /** One mode for each check that can reveal a changed byte: a hash, a checksum and a signature. */
  private static final Set<Mode> WITH_LARGE_UPLOADS =
      Set.of(Mode.SHA256, Mode.STREAMING_UNSIGNED_TRAILER, Mode.STREAMING_HMAC);

  /** Where a checksum is needed, it goes where clients put it. */
  private static final Comparator<Upload> PLAINEST_FIRST =
      Comparator.comparing(Upload::hasContentMd5)
          .thenComparing(upload -> upload.algorithm().isPresent() && !upload.hasTrailer());

  Optional<Plan> stores(Mode mode) {
    List<Form> forms = survey.stores().forMode(supported(form -> form.mode() == mode));
    List<Case> fixed = new ArrayList<>(survey.stores().failedCases(forms));
    survey.failuresOf(mode).stream()
        .map(Failure::sample)
        .filter(Case.Valid.class::isInstance)
        .forEach(fixed::add);
    if (WITH_LARGE_UPLOADS.contains(mode) && !forms.isEmpty()) {
      fixed.add(new Case.Valid(Upload.tiny(forms.get(0), false).resized(LARGE)));
    }
    Set<Capability> waived = waived();
    if (mode == Mode.SHA256) {
      boolean contentMd5 = survey.gaps().among(List.of(Damage.WRONG_CONTENT_MD5)).isEmpty();
      fixed.add(new Case.Valid(Upload.tiny(Form.PLAIN, contentMd5)));
      askFor(Feature.MD5_ETAGS, waived);
    }
    return plan(forms, Case.Valid::new, fixed, waived);
  }

  Optional<Plan> stores(Algorithm algorithm) {
    List<Form> forms = survey.stores().forAlgorithm(supported(form -> form.has(algorithm)));
    Set<Capability> waived = waived();
    askFor(Feature.STORED_CHECKSUMS, waived);
    return plan(
        survey.inSoundModes(forms), Case.Valid::new, survey.stores().failedCases(forms), waived);
  }

  Optional<Plan> refusesWrong(Algorithm algorithm) {
    List<Form> forms =
        survey
            .checks()
            .forAlgorithm(
                accepted(
                    form ->
                        form.has(algorithm) && !settings.leftOut().contains(form.wrongChecksum())));
    return plan(
        survey.inSoundModes(forms),
        upload -> new Case.Damaged(upload, upload.form.wrongChecksum()),
        survey.checks().failedCases(forms),
        waived());
  }

  Optional<Plan> refuses(Damage damage, Mode mode) {
    List<Integer> sizes =
        damage == Damage.CHANGED_BYTE && WITH_LARGE_UPLOADS.contains(mode)
            ? List.of(LARGE)
            : List.of(Upload.SEVERAL_CHUNKS);
    return refuses(
        damage,
        accepted(form -> form.mode() == mode),
        sizes,
        each -> new Case.Damaged(each, damage));
  }

  Optional<Plan> refusesInPart(Damage damage) {
    List<Form> forms =
        asParts(survey.accepted()).stream()
            .filter(form -> damage.fits(form.mode()))
            .filter(form -> Collections.disjoint(damage.reliesOn(form.mode()), settings.leftOut()))
            .toList();
    return refuses(
        damage, survey.inSoundModes(forms), List.of(), each -> new Case.DamagedPart(each, damage));
  }

  /** Besides generated uploads it sends the plainest one: tiny, and at each of these sizes. */
  private Optional<Plan> refuses(
      Damage damage, List<Form> candidates, List<Integer> sizes, Function<Upload, Case> rule) {
    List<Boolean> contentMd5s = damage.needsContentMd5() ? List.of(true) : survey.contentMd5s();
    List<Upload> fitting =
        candidates.stream()
            .flatMap(form -> contentMd5s.stream().map(md5 -> Upload.tiny(form, md5)))
            .filter(damage::fits)
            .toList();
    List<Form> all = fitting.stream().map(upload -> upload.form).distinct().toList();
    List<Form> forms =
        damage == Damage.CHANGED_BYTE
            ? survey.checks().best(all)
            : damage.needsChecksum() ? survey.checks().forMode(all) : all;
    if (forms.isEmpty()) {
      return Optional.empty();
    }
    Arbitrary<Case> generated =
        new UploadArbitraries(forms, contentMd5s)
            .from(damage.minSize())
            .filter(damage::fits)
            .map(rule);
    // In the plainest upload, no other check can stand in for the one that is missing.
    List<Case> plainest =
        fitting.stream()
            .filter(upload -> forms.contains(upload.form))
            .sorted(PLAINEST_FIRST)
            .limit(1)
            .flatMap(
                upload -> Stream.concat(Stream.of(upload), sizes.stream().map(upload::resized)))
            .map(rule)
            .toList();
    int tries = Math.max(1, settings.tries() - plainest.size());
    return Optional.of(new Plan(generated, tries, plainest, waived()));
  }

  Optional<Plan> refuses(Forgery forgery, Mode mode) {
    return plan(
        accepted(form -> form.mode() == mode),
        upload -> new Case.Forged(upload, forgery),
        List.of(),
        waived());
  }

  Optional<Plan> completes(MultipartKind kind) {
    List<Form> sound =
        survey.inSoundModes(
            survey.checks().best(survey.stores().best(asParts(kind.partForms(survey.accepted())))));
    // SigV4a is slow for a full part, and the tests of a damaged part have it.
    List<Form> forms = Survey.preferring(sound, form -> !form.mode().isEcdsa());
    if (forms.isEmpty()) {
      return Optional.empty();
    }
    Arbitrary<Case> generated =
        new UploadArbitraries(forms, survey.contentMd5s())
            .inParts(kind, 1, UploadArbitraries.MIN_PART_SIZE)
            .map(Case.InParts::new);
    return Optional.of(
        new Plan(generated, Math.max(1, settings.tries() / 10), List.of(), waived()));
  }

  private Optional<Plan> plan(
      List<Form> forms, Function<Upload, Case> rule, List<Case> fixed, Set<Capability> waived) {
    if (forms.isEmpty()) {
      return Optional.empty();
    }
    Arbitrary<Case> generated =
        new UploadArbitraries(forms, survey.contentMd5s()).from(0).map(rule);
    return Optional.of(new Plan(generated, settings.tries(), fixed, waived));
  }

  private List<Form> asParts(List<Form> forms) {
    return forms.stream().filter(form -> survey.partModes().contains(form.mode())).toList();
  }

  private List<Form> supported(Predicate<Form> wanted) {
    return survey.stores().forms().stream().filter(wanted).toList();
  }

  private List<Form> accepted(Predicate<Form> wanted) {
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

package io.s3integrity.testkit;

import java.util.ArrayList;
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
record Planner(Settings settings, Survey survey) {
  Optional<Plan> stores(Mode mode) {
    List<Form> forms = survey.stores().forMode(supported(form -> form.mode() == mode));
    List<Case> fixed = new ArrayList<>(survey.stores().failedCases(forms));
    survey.failuresOf(mode).stream()
        .map(Failure::sample)
        .filter(Case.Valid.class::isInstance)
        .forEach(fixed::add);
    Set<Capability> waived = waived();
    if (mode == Mode.SHA256) {
      fixed.add(new Case.Valid(Upload.tiny(Form.PLAIN, true)));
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
    List<Boolean> contentMd5s = damage.needsContentMd5() ? List.of(true) : survey.contentMd5s();
    List<Upload> fitting =
        accepted(form -> form.mode() == mode).stream()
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
            .map(upload -> new Case.Damaged(upload, damage));
    // In the plainest upload, no other check can stand in for the one that is missing.
    List<Case> plainest =
        fitting.stream()
            .filter(upload -> forms.contains(upload.form))
            .limit(1)
            .flatMap(upload -> Stream.of(upload, upload.enlarged()))
            .<Case>map(upload -> new Case.Damaged(upload, damage))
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
    List<Form> forms =
        survey.inSoundModes(
            survey.checks().best(survey.stores().best(kind.partForms(survey.accepted()))));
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

  private List<Form> supported(Predicate<Form> wanted) {
    return survey.stores().forms().stream().filter(wanted).toList();
  }

  private List<Form> accepted(Predicate<Form> wanted) {
    return survey.accepted().stream().filter(wanted).toList();
  }

  private Set<Capability> waived() {
    return new HashSet<>(
        Stream.concat(settings.leftOut().stream(), survey.absent().stream()).toList());
  }

  /** Makes this the test that reports the feature's absence. */
  private void askFor(Feature feature, Set<Capability> waived) {
    if (!settings.leftOut().contains(feature)) {
      waived.remove(feature);
    }
  }
}

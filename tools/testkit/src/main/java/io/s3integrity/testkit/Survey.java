package io.s3integrity.testkit;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What the {@link Probe} found out about a server.
 *
 * @param gaps what the server declines outright
 * @param stores how a valid upload went in each form that is no gap
 * @param checks how a wrong checksum went in each form that is accepted
 * @param accepted the forms in which the server takes an upload
 * @param partModes the modes that it does not decline in a part
 * @param modeFailures what went wrong in each mode, whatever the form
 * @param contentMd5Works whether other tests may send {@code Content-MD5}
 * @param authenticates whether it refuses a request with a wrong signature
 * @param absent features that one test reports, so that the others need not
 */
record Survey(
    Gaps gaps,
    FormResults stores,
    FormResults checks,
    List<Form> accepted,
    Set<Mode> partModes,
    Map<Mode, List<Failure>> modeFailures,
    boolean contentMd5Works,
    boolean authenticates,
    Set<Feature> absent) {
  /** Tells whether some valid upload was neither accepted nor declined. */
  boolean failsValidUploads() {
    return !accepted.containsAll(stores.forms());
  }

  List<Boolean> contentMd5s() {
    return contentMd5Works ? UploadArbitraries.EITHER : List.of(false);
  }

  List<Failure> failuresOf(Mode mode) {
    return modeFailures.getOrDefault(mode, List.of());
  }

  /** Returns those of these forms whose modes have no fault, or all if each has one. */
  List<Form> inSoundModes(List<Form> forms) {
    return preferring(forms, form -> failuresOf(form.mode()).isEmpty());
  }

  static List<Form> preferring(List<Form> forms, Predicate<Form> better) {
    List<Form> preferred = forms.stream().filter(better).toList();
    return preferred.isEmpty() ? forms : preferred;
  }
}

package io.s3integrity.testkit;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds out with small uploads what a server takes, and whether it can be judged at all. */
final class Probe {
  private final Bucket bucket;
  private final Settings settings;
  private final Gaps gaps = new Gaps();
  private final Set<Feature> absent = EnumSet.noneOf(Feature.class);

  Probe(Bucket bucket, Settings settings) {
    this.bucket = bucket;
    this.settings = settings;
  }

  /** The exception says why no test can run. */
  Survey run() throws IOException {
    requirePlainUploads();
    boolean authenticates = authenticates();
    FormResults all = tryForms();
    List<Form> accepted =
        all.forms().stream()
            .filter(form -> all.failure(form).map(Failure::gotIn).orElse(true))
            .toList();
    Map<Form, Optional<Failure>> supported = new LinkedHashMap<>(all.results());
    supported.keySet().retainAll(gaps.addDeclined(all, accepted));
    var stores = new FormResults(supported);
    if (!authenticates) {
      requireRightSecret(accepted);
    }
    if (returnsNoChecksum(stores)) {
      absent.add(Feature.STORED_CHECKSUMS);
    }
    boolean contentMd5Works = contentMd5Works();
    Map<Mode, List<Failure>> modeFailures = new EnumMap<>(Mode.class);
    List<Form> plainest = plainestOfEachMode(stores, accepted);
    for (Form form : plainest) {
      modeFailures.put(form.mode(), tryMode(form, contentMd5Works));
    }
    if (authenticates || settings.mustAuthenticate()) {
      declination(RequestWriter.presigned(bucket.endpoint, bucket.newKey()), "a presigned URL")
          .ifPresent(gaps::addPresignedUrls);
    }
    Set<Mode> partModes =
        settings.leftOut().contains(Feature.MULTIPART) ? Set.of() : tryParts(plainest);
    tryMultipartKinds();
    return new Survey(
        gaps,
        stores,
        tryWrongChecksums(accepted),
        accepted,
        partModes,
        modeFailures,
        contentMd5Works,
        authenticates,
        absent);
  }

  private void requirePlainUploads() throws IOException {
    Optional<Failure> failure = attempt(new Case.Valid(Upload.tiny(Form.PLAIN, false)));
    if (Failure.outcomeOf(failure) == Outcome.REFUSED_VALID) {
      throw new IOException(
          bucket.endpoint + " fails a plain PutObject: " + failure.orElseThrow().reason());
    }
    if (failure.filter(each -> each.lacks(Feature.MD5_ETAGS)).isPresent()) {
      absent.add(Feature.MD5_ETAGS);
    }
  }

  /** A server that checks the signature of either a write or a read means to authenticate. */
  private boolean authenticates() throws IOException {
    String key = bucket.newKey();
    for (String method : List.of("PUT", "GET")) {
      SignedRequest request =
          RequestWriter.plain(bucket.endpoint.withWrongSecret(), method, key, Map.of(), "");
      if (!send(request, "a request with a wrong signature").map(Answer::isSuccess).orElse(false)) {
        return true;
      }
    }
    return false;
  }

  private FormResults tryForms() throws IOException {
    Map<Form, Optional<Failure>> results = new LinkedHashMap<>();
    for (Form form :
        Form.all(settings.notLeftOut(Mode.values()), settings.notLeftOut(Algorithm.values()))) {
      results.put(form, attempt(new Case.Valid(Upload.tiny(form, false))));
    }
    return new FormResults(results);
  }

  /** A server may check only chunk signatures, and a wrong secret would then pass for a gap. */
  private void requireRightSecret(List<Form> accepted) throws IOException {
    Optional<Answer> refusal =
        gaps.among(List.of(Mode.STREAMING_HMAC))
            .map(Gaps.Gap::answer)
            .filter(answer -> answer.hasCode("SignatureDoesNotMatch"));
    if (refusal.isPresent() && accepted.stream().noneMatch(form -> form.mode().isSigned())) {
      throw new IOException(
          bucket.endpoint
              + " refuses these credentials: it checks only chunk signatures, and they got "
              + refusal.get()
              + ". If the secret is right, run without STREAMING_HMAC");
    }
  }

  private static boolean returnsNoChecksum(FormResults stores) {
    List<Optional<Failure>> results =
        stores.forms().stream()
            .filter(form -> form.algorithm().isPresent())
            .map(stores::failure)
            .toList();
    return results.stream().allMatch(Optional::isPresent)
        && results.stream().anyMatch(each -> each.orElseThrow().lacks(Feature.STORED_CHECKSUMS));
  }

  private boolean contentMd5Works() throws IOException {
    Upload upload = Upload.tiny(Form.PLAIN, true);
    Optional<Failure> failure = attempt(new Case.Valid(upload));
    failure.flatMap(Failure::declination).ifPresent(gaps::addContentMd5);
    return failure.isEmpty() && attemptDamage(upload, Damage.WRONG_CONTENT_MD5).isEmpty();
  }

  private static List<Form> plainestOfEachMode(FormResults stores, List<Form> accepted) {
    return Stream.of(Mode.values())
        .map(mode -> stores.best(accepted.stream().filter(form -> form.mode() == mode).toList()))
        .flatMap(forms -> forms.stream().limit(1))
        .toList();
  }

  /** Tries what a tiny upload cannot show: no bytes, many chunks, and the mode's own check. */
  private List<Failure> tryMode(Form form, boolean contentMd5) throws IOException {
    List<Failure> failures = new ArrayList<>();
    var empty = new Upload(new Payload(0, 0), form, contentMd5, Upload.USUAL_CHUNK_SIZE);
    for (Upload upload : List.of(empty, empty.resized(Upload.SEVERAL_CHUNKS))) {
      attempt(new Case.Valid(upload)).ifPresent(failures::add);
    }
    for (Damage damage : List.of(Damage.WRONG_SHA256, Damage.WRONG_FIRST_CHUNK_SIGNATURE)) {
      attemptDamage(Upload.tiny(form, false), damage).ifPresent(failures::add);
    }
    return failures;
  }

  private FormResults tryWrongChecksums(List<Form> accepted) throws IOException {
    Map<Form, Optional<Failure>> results = new LinkedHashMap<>();
    for (Form form : accepted) {
      results.put(form, attemptDamage(Upload.tiny(form, false), form.wrongChecksum()));
    }
    return new FormResults(results);
  }

  /** Returns the modes of these forms that are not declined in a part. */
  private Set<Mode> tryParts(List<Form> forms) throws IOException {
    String key = bucket.newKey();
    Optional<String> part =
        send(bucket.request("POST", key + "?uploads", Map.of(), ""), "a multipart upload")
            .flatMap(created -> Bucket.uploadTarget(key, created))
            .map(target -> target + "&partNumber=1");
    Set<Mode> modes = EnumSet.allOf(Mode.class);
    if (part.isEmpty()) {
      return modes;
    }
    Optional<Answer> toAnyPart =
        declination(bucket.request("PUT", part.get(), Map.of(), "a"), "a part");
    if (toAnyPart.isPresent()) {
      gaps.add(MultipartKind.PLAIN, toAnyPart.get());
      return Set.of();
    }
    for (Form form : forms) {
      String label = form.mode() + " in a part";
      Optional<Answer> answer =
          declination(Upload.tiny(form, false).toRequest(bucket.endpoint, part.get()), label);
      if (answer.isPresent()) {
        gaps.addNarrow(label, answer.get());
        modes.remove(form.mode());
      }
    }
    return modes;
  }

  private void tryMultipartKinds() throws IOException {
    for (MultipartKind kind : MultipartKind.ALL) {
      if (kind.needs().stream().noneMatch(settings.leftOut()::contains)
          && gaps.among(kind.needs()).isEmpty()) {
        SignedRequest create =
            bucket.request("POST", bucket.newKey() + "?uploads", kind.createHeaders(), "");
        declination(create, "a " + kind).ifPresent(no -> gaps.add(kind, no));
      }
    }
  }

  /** Looks only at the answer. The tests see to what is stored. */
  private Optional<Failure> attemptDamage(Upload upload, Damage damage) throws IOException {
    if (!damage.fits(upload) || settings.leftOut().contains(damage)) {
      return Optional.empty();
    }
    var sample = new Case.Damaged(upload, damage);
    return unlessStalled(sample, Trial.glance(sample, bucket, settings.waiving(absent)));
  }

  private Optional<Failure> attempt(Case sample) throws IOException {
    return unlessStalled(sample, Trial.run(sample, bucket, settings.waiving(absent)));
  }

  private Optional<Failure> unlessStalled(Case sample, Optional<Failure> failure)
      throws IOException {
    if (bucket.client.isStalled()) {
      throw stall(sample.upload() + ": " + failure.map(Failure::reason).orElseThrow());
    }
    return failure;
  }

  private Optional<Answer> declination(SignedRequest request, String what) throws IOException {
    return send(request, what).filter(Answer::declines);
  }

  private Optional<Answer> send(SignedRequest request, String what) throws IOException {
    try {
      return Optional.of(bucket.send(request));
    } catch (NoAnswerException e) {
      if (e.isStall()) {
        throw stall(what + ": " + e.getMessage());
      }
      return Optional.empty();
    }
  }

  private IOException stall(String what) {
    return new IOException(
        bucket.endpoint
            + " stopped answering at "
            + what
            + ". Run without what it hangs on, or with a longer timeout");
  }
}

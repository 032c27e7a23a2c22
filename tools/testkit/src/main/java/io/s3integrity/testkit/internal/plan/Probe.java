package io.s3integrity.testkit.internal.plan;

import io.s3integrity.testkit.Algorithm;
import io.s3integrity.testkit.Damage;
import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.Mode;
import io.s3integrity.testkit.Outcome;
import io.s3integrity.testkit.internal.judge.Case;
import io.s3integrity.testkit.internal.judge.Failure;
import io.s3integrity.testkit.internal.judge.Scenario;
import io.s3integrity.testkit.internal.judge.Trial;
import io.s3integrity.testkit.internal.wire.Bucket;
import io.s3integrity.testkit.internal.wire.Damages;
import io.s3integrity.testkit.internal.wire.Modes;
import io.s3integrity.testkit.internal.wire.MultipartKind;
import io.s3integrity.testkit.internal.wire.MultipartSpec;
import io.s3integrity.testkit.internal.wire.NoAnswerException;
import io.s3integrity.testkit.internal.wire.Payload;
import io.s3integrity.testkit.internal.wire.PutSpec;
import io.s3integrity.testkit.internal.wire.Request;
import io.s3integrity.testkit.internal.wire.RequestWriter;
import io.s3integrity.testkit.internal.wire.ServerResponse;
import io.s3integrity.testkit.internal.wire.UploadShape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds out with small uploads what a server takes, and whether it can be judged at all. */
public final class Probe {
  private final Bucket bucket;
  private final RunSettings settings;
  private final DeclinedFeatures gaps = new DeclinedFeatures();
  private final Set<Feature> absent = EnumSet.noneOf(Feature.class);

  public Probe(Bucket bucket, RunSettings settings) {
    this.bucket = bucket;
    this.settings = settings;
  }

  /** The exception says why no test can run. */
  public Survey run() throws IOException {
    requirePlainUploads();
    boolean authenticates = authenticates();
    ShapeResults all = tryShapes();
    List<UploadShape> accepted =
        all.shapes().stream()
            .filter(shape -> all.failure(shape).map(Failure::gotIn).orElse(true))
            .toList();
    Map<UploadShape, Optional<Failure>> supported = new LinkedHashMap<>(all.results());
    supported.keySet().retainAll(gaps.addDeclined(all, accepted));
    var stores = new ShapeResults(supported);
    if (!authenticates) {
      requireRightSecret(accepted);
    }
    if (returnsNoChecksum(stores)) {
      absent.add(Feature.STORED_CHECKSUMS);
    }
    if (declinesHead()) {
      absent.add(Feature.HEAD_OBJECT);
    }
    boolean contentMd5Works = contentMd5Works();
    Map<Mode, List<Failure>> modeFailures = new EnumMap<>(Mode.class);
    List<UploadShape> plainest = plainestOfEachMode(stores, accepted);
    for (UploadShape shape : plainest) {
      modeFailures.put(shape.mode(), tryMode(shape, contentMd5Works));
    }
    if (authenticates || settings.mustAuthenticate()) {
      declination(RequestWriter.presigned(bucket.server, bucket.newKey()), "a presigned URL")
          .ifPresent(gaps::addPresignedUrls);
    }
    Set<Mode> partModes =
        settings.leftOut().contains(Feature.MULTIPART) ? Set.of() : tryParts(plainest);
    tryMultipartKinds();
    MultipartResults multipart = tryCompleting(stores.passed(), partModes);
    return new Survey(
        gaps,
        stores,
        tryWrongChecksums(accepted),
        accepted,
        partModes,
        multipart,
        modeFailures,
        contentMd5Works,
        authenticates,
        absent);
  }

  private void requirePlainUploads() throws IOException {
    Optional<Failure> failure = attempt(new Case.Valid(PutSpec.tiny(UploadShape.PLAIN, false)));
    if (Failure.outcomeOf(failure) == Outcome.REFUSED_VALID) {
      throw new IOException(
          bucket.server + " fails a plain PutObject: " + failure.orElseThrow().reason());
    }
    if (failure.filter(each -> each.lacks(Feature.MD5_ETAGS)).isPresent()) {
      absent.add(Feature.MD5_ETAGS);
    }
  }

  /** A server that checks the signature of either a write or a read means to authenticate. */
  private boolean authenticates() throws IOException {
    String key = bucket.newKey();
    for (String method : List.of("PUT", "GET")) {
      Request request =
          RequestWriter.plain(bucket.server.withWrongSecret(), method, key, Map.of(), new byte[0]);
      if (!send(request, "a request with a wrong signature")
          .map(ServerResponse::isSuccess)
          .orElse(false)) {
        return true;
      }
    }
    return false;
  }

  private ShapeResults tryShapes() throws IOException {
    Map<UploadShape, Optional<Failure>> results = new LinkedHashMap<>();
    for (UploadShape shape :
        UploadShape.all(
            settings.notLeftOut(Mode.values()), settings.notLeftOut(Algorithm.values()))) {
      results.put(shape, attempt(new Case.Valid(PutSpec.tiny(shape, false))));
    }
    return new ShapeResults(results);
  }

  /** A server may check only chunk signatures, and a wrong secret would then pass for a gap. */
  private void requireRightSecret(List<UploadShape> accepted) throws IOException {
    Optional<ServerResponse> refusal =
        gaps.among(List.of(Mode.STREAMING_HMAC))
            .map(DeclinedFeatures.Gap::answer)
            .filter(answer -> answer.hasCode("SignatureDoesNotMatch"));
    if (refusal.isPresent() && accepted.stream().noneMatch(shape -> Modes.isSigned(shape.mode()))) {
      throw new IOException(
          bucket.server
              + " refuses these credentials: it checks only chunk signatures, and they got "
              + refusal.get()
              + ". If the secret is right, run without STREAMING_HMAC");
    }
  }

  private static boolean returnsNoChecksum(ShapeResults stores) {
    List<Optional<Failure>> results =
        stores.shapes().stream()
            .filter(shape -> shape.algorithm().isPresent())
            .map(stores::failure)
            .toList();
    return results.stream().allMatch(Optional::isPresent)
        && results.stream().anyMatch(each -> each.orElseThrow().lacks(Feature.STORED_CHECKSUMS));
  }

  private boolean declinesHead() throws IOException {
    return !settings.leftOut().contains(Feature.HEAD_OBJECT)
        && send(bucket.request("HEAD", bucket.scratchKey(), Map.of(), ""), "HeadObject")
            .filter(answer -> answer.status == 405 || answer.status == 501)
            .isPresent();
  }

  private boolean contentMd5Works() throws IOException {
    PutSpec upload = PutSpec.tiny(UploadShape.PLAIN, true);
    Optional<Failure> failure = attempt(new Case.Valid(upload));
    failure.flatMap(Failure::declination).ifPresent(gaps::addContentMd5);
    return failure.isEmpty() && attemptDamage(upload, Damage.WRONG_CONTENT_MD5).isEmpty();
  }

  private static List<UploadShape> plainestOfEachMode(
      ShapeResults stores, List<UploadShape> accepted) {
    return Stream.of(Mode.values())
        .map(mode -> stores.best(accepted.stream().filter(shape -> shape.mode() == mode).toList()))
        .flatMap(shapes -> shapes.stream().limit(1))
        .toList();
  }

  /** Tries what a tiny upload cannot show: no bytes, many chunks, and the mode's own check. */
  private List<Failure> tryMode(UploadShape shape, boolean contentMd5) throws IOException {
    List<Failure> failures = new ArrayList<>();
    var empty = new PutSpec(new Payload(0, 0), shape, contentMd5, PutSpec.USUAL_CHUNK_SIZE);
    for (PutSpec upload : List.of(empty, empty.resized(PutSpec.SEVERAL_CHUNKS))) {
      attempt(new Case.Valid(upload)).ifPresent(failures::add);
    }
    for (Damage damage : List.of(Damage.WRONG_SHA256, Damage.WRONG_FIRST_CHUNK_SIGNATURE)) {
      attemptDamage(PutSpec.tiny(shape, false), damage).ifPresent(failures::add);
    }
    return failures;
  }

  private ShapeResults tryWrongChecksums(List<UploadShape> accepted) throws IOException {
    Map<UploadShape, Optional<Failure>> results = new LinkedHashMap<>();
    for (UploadShape shape : accepted) {
      results.put(shape, attemptDamage(PutSpec.tiny(shape, false), shape.wrongChecksum()));
    }
    return new ShapeResults(results);
  }

  /** Returns the modes of these shapes that are not declined in a part. */
  private Set<Mode> tryParts(List<UploadShape> shapes) throws IOException {
    String key = bucket.newKey();
    Optional<String> part =
        send(bucket.request("POST", key + "?uploads", Map.of(), ""), "a multipart upload")
            .flatMap(created -> Bucket.uploadTarget(key, created))
            .map(target -> target + "&partNumber=1");
    Set<Mode> modes = EnumSet.allOf(Mode.class);
    if (part.isEmpty()) {
      return modes;
    }
    Optional<ServerResponse> toAnyPart =
        declination(bucket.request("PUT", part.get(), Map.of(), "a"), "a part");
    if (toAnyPart.isPresent()) {
      gaps.add(MultipartKind.PLAIN, toAnyPart.get());
      return Set.of();
    }
    for (UploadShape shape : shapes) {
      String label = shape.mode() + " in a part";
      Optional<ServerResponse> answer =
          declination(PutSpec.tiny(shape, false).toRequest(bucket.server, part.get()), label);
      if (answer.isPresent()) {
        gaps.addNarrow(label, answer.get());
        modes.remove(shape.mode());
      }
    }
    return modes;
  }

  private void tryMultipartKinds() throws IOException {
    for (MultipartKind kind : MultipartKind.ALL) {
      if (isOffered(kind)) {
        Request create =
            bucket.request("POST", bucket.newKey() + "?uploads", kind.createHeaders(), "");
        declination(create, "a " + kind).ifPresent(no -> gaps.add(kind, no));
      }
    }
  }

  private MultipartResults tryCompleting(List<UploadShape> sound, Set<Mode> partModes)
      throws IOException {
    Map<MultipartKind, UploadShape> partShapes = new LinkedHashMap<>();
    Map<MultipartKind, Failure> failures = new HashMap<>();
    for (MultipartKind kind : MultipartKind.ALL) {
      Optional<UploadShape> shape =
          kind.partShapes(sound).stream()
              .filter(each -> partModes.contains(each.mode()))
              .findFirst();
      if (shape.isPresent() && isOffered(kind)) {
        partShapes.put(kind, shape.get());
        var upload = MultipartSpec.ofOnePart(kind, PutSpec.tiny(shape.get(), false));
        attempt(new Case.Played(Scenario.STORE_PARTS, upload))
            .ifPresent(failure -> failures.put(kind, failure));
      }
    }
    return new MultipartResults(partShapes, failures);
  }

  private boolean isOffered(MultipartKind kind) {
    return kind.needs().stream().noneMatch(settings.leftOut()::contains)
        && gaps.among(kind.needs()).isEmpty();
  }

  /** Looks only at the answer. The tests see to what is stored. */
  private Optional<Failure> attemptDamage(PutSpec upload, Damage damage) throws IOException {
    if (!Damages.fits(damage, upload) || settings.leftOut().contains(damage)) {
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

  private Optional<ServerResponse> declination(Request request, String what) throws IOException {
    return send(request, what).filter(ServerResponse::declines);
  }

  private Optional<ServerResponse> send(Request request, String what) throws IOException {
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
        bucket.server
            + " stopped answering at "
            + what
            + ". Run without what it hangs on, or with a longer timeout");
  }
}

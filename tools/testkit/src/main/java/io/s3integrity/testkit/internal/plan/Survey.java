package io.s3integrity.testkit.internal.plan;

import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.Mode;
import io.s3integrity.testkit.internal.judge.Failure;
import io.s3integrity.testkit.internal.wire.UploadShape;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * What the {@link Probe} found out about a server.
 *
 * @param gaps what the server declines outright
 * @param stores how a valid upload went in each shape that is no gap
 * @param checks how a wrong checksum went in each shape that is accepted
 * @param accepted the shapes in which the server takes an upload
 * @param partModes the modes that it does not decline in a part
 * @param multipart how a small upload went in each kind of multipart upload
 * @param modeFailures what went wrong in each mode, whatever the shape
 * @param contentMd5Works whether other tests may send {@code Content-MD5}
 * @param authenticates whether it refuses a request with a wrong signature
 * @param absent features that one test reports, so that the others need not
 */
public record Survey(
    DeclinedFeatures gaps,
    ShapeResults stores,
    ShapeResults checks,
    List<UploadShape> accepted,
    Set<Mode> partModes,
    MultipartResults multipart,
    Map<Mode, List<Failure>> modeFailures,
    boolean contentMd5Works,
    boolean authenticates,
    Set<Feature> absent) {
  /** Tells whether some valid upload was neither accepted nor declined. */
  public boolean failsValidUploads() {
    return !accepted.containsAll(stores.shapes());
  }

  List<Boolean> contentMd5s() {
    return contentMd5Works ? UploadArbitraries.EITHER : List.of(false);
  }

  List<Failure> failuresOf(Mode mode) {
    return modeFailures.getOrDefault(mode, List.of());
  }

  /** Returns those of these shapes whose modes have no fault, or all if each has one. */
  List<UploadShape> inSoundModes(List<UploadShape> shapes) {
    return preferring(shapes, shape -> failuresOf(shape.mode()).isEmpty());
  }

  /** Returns the first of these for each value of a trait. */
  static <T> List<T> onePer(List<T> all, Function<T, ?> trait) {
    Map<Object, T> first = new LinkedHashMap<>();
    all.forEach(each -> first.putIfAbsent(trait.apply(each), each));
    return List.copyOf(first.values());
  }

  static <T> List<T> preferring(List<T> all, Predicate<T> better) {
    List<T> preferred = all.stream().filter(better).toList();
    return preferred.isEmpty() ? all : preferred;
  }
}

package io.s3integrity.testkit.internal.plan;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.s3integrity.testkit.Algorithm;
import io.s3integrity.testkit.Capability;
import io.s3integrity.testkit.Damage;
import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.Forgery;
import io.s3integrity.testkit.Mode;
import io.s3integrity.testkit.internal.judge.Declined;
import io.s3integrity.testkit.internal.judge.Failure;
import io.s3integrity.testkit.internal.wire.Damages;
import io.s3integrity.testkit.internal.wire.Forgeries;
import io.s3integrity.testkit.internal.wire.MultipartKind;
import io.s3integrity.testkit.internal.wire.ServerResponse;
import io.s3integrity.testkit.internal.wire.UploadShape;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** What a server declines outright. Each gap is as wide as the server's answers allow. */
public final class DeclinedFeatures {
  /** It blocks a test by what the test needs. */
  public record Gap(String label, Predicate<List<Capability>> blocks, ServerResponse answer) {
    String answerWithoutNames() {
      return answer.toString().replaceAll("(?i)(crc|sha|md|xxhash)\\d\\w*|STREAMING[-\\w]*", "");
    }

    public String reason() {
      return label + " is unsupported: " + answer;
    }
  }

  private final List<Gap> gaps = new ArrayList<>();

  /** Returns a line for each of the server's answers, with the gaps that got it. */
  public List<String> describe() {
    return gaps.stream()
        .collect(groupingBy(Gap::answerWithoutNames, LinkedHashMap::new, toList()))
        .values()
        .stream()
        .map(
            alike ->
                alike.stream().map(Gap::label).collect(joining(", "))
                    + ": "
                    + alike.get(0).answer())
        .toList();
  }

  public Optional<Gap> among(List<Capability> needs) {
    return gaps.stream().filter(gap -> gap.blocks().test(needs)).findFirst();
  }

  public void add(MultipartKind kind, ServerResponse answer) {
    if (kind.equals(MultipartKind.PLAIN)) {
      add(Feature.MULTIPART, answer);
    } else {
      gaps.add(new Gap(kind.toString(), kind.needs()::equals, answer));
    }
  }

  void addContentMd5(ServerResponse answer) {
    addForAny(
        "Content-MD5", need -> need instanceof Damage it && Damages.needsContentMd5(it), answer);
  }

  void addPresignedUrls(ServerResponse answer) {
    addForAny(
        "presigned URLs", need -> need instanceof Forgery it && Forgeries.isPresigned(it), answer);
  }

  /** Adds a call that a test found declined, and returns why that test is skipped. */
  public String addCall(Declined declined) {
    var gap = new Gap(declined.call(), needs -> false, declined.answer());
    if (gaps.stream().noneMatch(each -> each.label().equals(gap.label()))) {
      gaps.add(gap);
    }
    return gap.reason();
  }

  /** Adds a gap that tests can steer around. */
  void addNarrow(String label, ServerResponse answer) {
    addForAny(label, need -> false, answer);
  }

  private void addForAny(String label, Predicate<Capability> blocked, ServerResponse answer) {
    gaps.add(new Gap(label, needs -> needs.stream().anyMatch(blocked), answer));
  }

  private void add(Capability capability, ServerResponse answer) {
    addForAny(capability.toString(), capability::equals, answer);
  }

  /** Adds the modes and algorithms of which no shape is accepted, and returns the other shapes. */
  List<UploadShape> addDeclined(ShapeResults stores, List<UploadShape> accepted) {
    List<UploadShape> left = new ArrayList<>(stores.shapes());
    for (Mode mode : Mode.values()) {
      Predicate<UploadShape> inMode = shape -> shape.mode() == mode;
      // An answer to an algorithm that is accepted elsewhere is about the mode.
      Optional<UploadShape> witness =
          left.stream()
              .filter(inMode)
              .filter(shape -> accepted.stream().anyMatch(shape::hasChecksumOf))
              .findFirst()
              .or(() -> left.stream().filter(inMode).findFirst());
      Optional<ServerResponse> answer = declination(stores, accepted, inMode, witness);
      if (answer.isPresent()) {
        add(mode, answer.get());
        left.removeIf(inMode);
      }
    }
    for (Algorithm algorithm : Algorithm.values()) {
      addAlgorithm(algorithm, stores, accepted, left);
    }
    return left;
  }

  private void addAlgorithm(
      Algorithm algorithm,
      ShapeResults stores,
      List<UploadShape> accepted,
      List<UploadShape> left) {
    List<UploadShape> inAcceptedModes =
        left.stream()
            .filter(shape -> shape.has(algorithm))
            .filter(shape -> accepted.stream().anyMatch(each -> each.mode() == shape.mode()))
            .toList();
    Optional<ServerResponse> whole =
        declination(
            stores, accepted, shape -> shape.has(algorithm), inAcceptedModes.stream().findFirst());
    if (whole.isPresent()) {
      add(algorithm, whole.get());
      left.removeIf(shape -> shape.has(algorithm));
      return;
    }
    for (boolean trailer : List.of(false, true)) {
      Predicate<UploadShape> placed = shape -> shape.has(algorithm) && shape.trailer() == trailer;
      Optional<UploadShape> witness = inAcceptedModes.stream().filter(placed).findFirst();
      Optional<ServerResponse> answer = declination(stores, accepted, placed, witness);
      if (answer.isPresent()) {
        addNarrow(witness.orElseThrow().checksum(), answer.get());
        left.removeIf(placed);
      }
    }
  }

  private static Optional<ServerResponse> declination(
      ShapeResults stores,
      List<UploadShape> accepted,
      Predicate<UploadShape> kind,
      Optional<UploadShape> witness) {
    return accepted.stream().anyMatch(kind)
        ? Optional.empty()
        : witness.flatMap(stores::failure).flatMap(Failure::declination);
  }
}

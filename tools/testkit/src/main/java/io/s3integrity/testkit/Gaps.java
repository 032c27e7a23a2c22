package io.s3integrity.testkit;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** What a server declines outright. Each gap is as wide as the server's answers allow. */
final class Gaps {
  /** It blocks a test by what the test needs. */
  record Gap(String label, Predicate<List<Capability>> blocks, Answer answer) {
    String answerWithoutNames() {
      return answer.toString().replaceAll("(?i)(crc|sha|md|xxhash)\\d\\w*|STREAMING[-\\w]*", "");
    }

    String reason() {
      return label + " is unsupported: " + answer;
    }
  }

  private final List<Gap> gaps = new ArrayList<>();

  /** Returns a line for each of the server's answers, with the gaps that got it. */
  List<String> describe() {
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

  Optional<Gap> among(List<Capability> needs) {
    return gaps.stream().filter(gap -> gap.blocks().test(needs)).findFirst();
  }

  void add(MultipartKind kind, Answer answer) {
    if (kind.equals(MultipartKind.PLAIN)) {
      add(Feature.MULTIPART, answer);
    } else {
      gaps.add(new Gap(kind.toString(), kind.needs()::equals, answer));
    }
  }

  void addContentMd5(Answer answer) {
    addForAny("Content-MD5", need -> need instanceof Damage it && it.needsContentMd5(), answer);
  }

  void addPresignedUrls(Answer answer) {
    addForAny("presigned URLs", need -> need instanceof Forgery it && it.isPresigned(), answer);
  }

  /** Adds a gap that tests can steer around. */
  void addNarrow(String label, Answer answer) {
    addForAny(label, need -> false, answer);
  }

  private void addForAny(String label, Predicate<Capability> blocked, Answer answer) {
    gaps.add(new Gap(label, needs -> needs.stream().anyMatch(blocked), answer));
  }

  private void add(Capability capability, Answer answer) {
    addForAny(capability.toString(), capability::equals, answer);
  }

  /** Adds the modes and algorithms of which no form is accepted, and returns the other forms. */
  List<Form> addDeclined(FormResults stores, List<Form> accepted) {
    List<Form> left = new ArrayList<>(stores.forms());
    for (Mode mode : Mode.values()) {
      Predicate<Form> inMode = form -> form.mode() == mode;
      // An answer to an algorithm that is accepted elsewhere is about the mode.
      Optional<Form> witness =
          left.stream()
              .filter(inMode)
              .filter(form -> accepted.stream().anyMatch(form::hasChecksumOf))
              .findFirst()
              .or(() -> left.stream().filter(inMode).findFirst());
      Optional<Answer> answer = declination(stores, accepted, inMode, witness);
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
      Algorithm algorithm, FormResults stores, List<Form> accepted, List<Form> left) {
    List<Form> inAcceptedModes =
        left.stream()
            .filter(form -> form.has(algorithm))
            .filter(form -> accepted.stream().anyMatch(each -> each.mode() == form.mode()))
            .toList();
    Optional<Answer> whole =
        declination(
            stores, accepted, form -> form.has(algorithm), inAcceptedModes.stream().findFirst());
    if (whole.isPresent()) {
      add(algorithm, whole.get());
      left.removeIf(form -> form.has(algorithm));
      return;
    }
    for (boolean trailer : List.of(false, true)) {
      Predicate<Form> placed = form -> form.has(algorithm) && form.trailer() == trailer;
      Optional<Form> witness = inAcceptedModes.stream().filter(placed).findFirst();
      Optional<Answer> answer = declination(stores, accepted, placed, witness);
      if (answer.isPresent()) {
        addNarrow(witness.orElseThrow().checksum(), answer.get());
        left.removeIf(placed);
      }
    }
  }

  private static Optional<Answer> declination(
      FormResults stores, List<Form> accepted, Predicate<Form> kind, Optional<Form> witness) {
    return accepted.stream().anyMatch(kind)
        ? Optional.empty()
        : witness.flatMap(stores::failure).flatMap(Failure::declination);
  }
}

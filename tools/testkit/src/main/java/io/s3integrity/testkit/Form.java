package io.s3integrity.testkit;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A mode, and a way to send a checksum in it.
 *
 * @param named whether {@code x-amz-sdk-checksum-algorithm} names the algorithm too, as SDKs do
 */
record Form(Mode mode, Optional<Algorithm> algorithm, boolean trailer, boolean named) {
  static final Form PLAIN = new Form(Mode.SHA256, Optional.empty(), false, false);

  /** Returns every form of these modes, with these algorithms and with none, the plainest first. */
  static List<Form> all(Collection<Mode> modes, Collection<Algorithm> algorithms) {
    List<Optional<Algorithm>> choices =
        Stream.concat(
                Stream.of(Optional.<Algorithm>empty()),
                algorithms.stream().sorted().map(Optional::of))
            .toList();
    List<Form> forms = new ArrayList<>();
    for (Mode mode : modes.stream().sorted().toList()) {
      for (Optional<Algorithm> algorithm : choices) {
        for (boolean trailer : List.of(false, true)) {
          forms.add(new Form(mode, algorithm, trailer, true));
          forms.add(new Form(mode, algorithm, trailer, false));
        }
      }
    }
    return forms.stream().filter(Form::isValid).toList();
  }

  boolean isValid() {
    return (algorithm.isPresent() || !(trailer || named))
        && (trailer ? mode.allowsTrailer() : !mode.needsTrailer());
  }

  boolean has(Algorithm wanted) {
    return algorithm.equals(Optional.of(wanted));
  }

  boolean hasChecksumOf(Form other) {
    return algorithm.equals(other.algorithm) && trailer == other.trailer;
  }

  /** Tells whether the two differ in no more than their algorithms and the naming of them. */
  boolean isPlacedLike(Form other) {
    return mode == other.mode
        && trailer == other.trailer
        && algorithm.isPresent() == other.algorithm.isPresent();
  }

  Damage wrongChecksum() {
    return trailer ? Damage.WRONG_TRAILER : Damage.WRONG_CHECKSUM;
  }

  /** Describes the checksum, as in "CRC32 in a trailer". */
  String checksum() {
    return algorithm.orElseThrow() + (trailer ? " in a trailer" : " in a header");
  }
}

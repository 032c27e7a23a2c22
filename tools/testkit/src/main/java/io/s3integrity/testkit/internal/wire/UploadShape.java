package io.s3integrity.testkit.internal.wire;

import io.s3integrity.testkit.Algorithm;
import io.s3integrity.testkit.Damage;
import io.s3integrity.testkit.Mode;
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
public record UploadShape(
    Mode mode, Optional<Algorithm> algorithm, boolean trailer, boolean named) {
  public static final UploadShape PLAIN =
      new UploadShape(Mode.SHA256, Optional.empty(), false, false);

  /**
   * Returns every shape of these modes, with these algorithms and with none, the plainest first.
   */
  public static List<UploadShape> all(Collection<Mode> modes, Collection<Algorithm> algorithms) {
    List<Optional<Algorithm>> choices =
        Stream.concat(
                Stream.of(Optional.<Algorithm>empty()),
                algorithms.stream().sorted().map(Optional::of))
            .toList();
    List<UploadShape> shapes = new ArrayList<>();
    for (Mode mode : modes.stream().sorted().toList()) {
      for (Optional<Algorithm> algorithm : choices) {
        for (boolean trailer : List.of(false, true)) {
          shapes.add(new UploadShape(mode, algorithm, trailer, true));
          shapes.add(new UploadShape(mode, algorithm, trailer, false));
        }
      }
    }
    return shapes.stream().filter(UploadShape::isValid).toList();
  }

  public boolean isValid() {
    return (algorithm.isPresent() || !(trailer || named))
        && (trailer ? Modes.allowsTrailer(mode) : !Modes.needsTrailer(mode));
  }

  public boolean has(Algorithm wanted) {
    return algorithm.equals(Optional.of(wanted));
  }

  public boolean hasChecksumOf(UploadShape other) {
    return algorithm.equals(other.algorithm) && trailer == other.trailer;
  }

  /** Tells whether the two differ in no more than their algorithms and the naming of them. */
  public boolean isPlacedLike(UploadShape other) {
    return mode == other.mode
        && trailer == other.trailer
        && algorithm.isPresent() == other.algorithm.isPresent();
  }

  public Damage wrongChecksum() {
    return trailer ? Damage.WRONG_TRAILER : Damage.WRONG_CHECKSUM;
  }

  /** Describes the checksum, as in "CRC32 in a trailer". */
  public String checksum() {
    return algorithm.orElseThrow() + (trailer ? " in a trailer" : " in a header");
  }
}

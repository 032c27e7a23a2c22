package io.s3integrity.verify;

import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.hash.Hasher;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Runs everything that a payload's expectations need over the same bytes, each thing once. */
final class DigestSet {
  /** Small enough that a block is still in cache when the next algorithm reads it. */
  private static final int BLOCK = 64 * 1024;

  private record Cut(ChecksumAlgorithm algorithm, List<Long> partSizes) {
    static Cut of(Expectations.Composite composite) {
      return new Cut(composite.value().algorithm(), composite.partSizes());
    }
  }

  private final Map<ChecksumAlgorithm, Hasher> whole = new EnumMap<>(ChecksumAlgorithm.class);
  private final Map<Cut, Hasher> byParts = new HashMap<>();
  private final List<Hasher> all = new ArrayList<>();

  DigestSet(Expectations expected, Hashing hashing) {
    Set<ChecksumAlgorithm> algorithms = expected.algorithms();
    for (ChecksumAlgorithm algorithm : algorithms) {
      Hasher hasher = hashing.newHasher(algorithm, algorithms);
      whole.put(algorithm, hasher);
      // The slow digests go first, since they can hide the wait for bytes that are not in cache.
      all.add(0, hasher);
    }
    expected.composites.forEach(this::addComposite);
    if (expected.etagParts != null) {
      addComposite(expected.etagParts);
    }
  }

  private void addComposite(Expectations.Composite composite) {
    Cut cut = Cut.of(composite);
    var hasher = new CompositeHasher(cut.algorithm(), cut.partSizes());
    if (byParts.putIfAbsent(cut, hasher) == null) {
      all.add(hasher);
    }
  }

  /** Hashes the remaining bytes and leaves the buffer as it was. */
  void update(ByteBuffer bytes) {
    int start = bytes.position();
    int end = bytes.limit();
    for (int from = start, to; from < end; from = to) {
      to = from + Math.min(BLOCK, end - from);
      for (int i = 0; i < all.size(); i++) {
        all.get(i).update(bytes.limit(to).position(from));
      }
    }
    bytes.limit(end).position(start);
  }

  Optional<Checksum> digest(ChecksumAlgorithm algorithm) {
    return Optional.ofNullable(whole.get(algorithm))
        .map(hasher -> Checksum.fromBytes(algorithm, hasher.digest()));
  }

  Checksum digest(Expectations.Composite composite) {
    Cut cut = Cut.of(composite);
    return Checksum.fromBytes(cut.algorithm(), requireNonNull(byParts.get(cut)).digest())
        .asComposite(cut.partSizes().size());
  }

  Map<ChecksumAlgorithm, Checksum> digests() {
    Map<ChecksumAlgorithm, Checksum> digests = new EnumMap<>(ChecksumAlgorithm.class);
    whole.forEach(
        (algorithm, hasher) ->
            digests.put(algorithm, Checksum.fromBytes(algorithm, hasher.digest())));
    return digests;
  }
}

package io.s3integrity.verify;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.hash.Hasher;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Runs several algorithms over the same bytes. */
final class DigestSet {
  /** Small enough that a block is still in cache when the next algorithm reads it. */
  private static final int BLOCK = 64 * 1024;

  private final List<ChecksumAlgorithm> algorithms;
  private final Hasher[] hashers;

  DigestSet(Set<ChecksumAlgorithm> algorithms, Hashing hashing) {
    this.algorithms = new ArrayList<>(algorithms);
    this.hashers = new Hasher[algorithms.size()];
    for (int i = 0; i < hashers.length; i++) {
      hashers[i] = hashing.newHasher(this.algorithms.get(i), algorithms);
    }
  }

  /** Hashes the remaining bytes and leaves the buffer as it was. */
  void update(ByteBuffer bytes) {
    int start = bytes.position();
    int end = bytes.limit();
    for (int from = start; from < end; ) {
      int to = from + Math.min(BLOCK, end - from);
      for (Hasher hasher : hashers) {
        hasher.update(bytes.limit(to).position(from));
      }
      from = to;
    }
    bytes.limit(end).position(start);
  }

  Optional<Checksum> digest(ChecksumAlgorithm algorithm) {
    int i = algorithms.indexOf(algorithm);
    return i < 0
        ? Optional.empty()
        : Optional.of(Checksum.fromBytes(algorithm, hashers[i].digest()));
  }

  Map<ChecksumAlgorithm, Checksum> digests() {
    Map<ChecksumAlgorithm, Checksum> all = new EnumMap<>(ChecksumAlgorithm.class);
    for (int i = 0; i < hashers.length; i++) {
      all.put(algorithms.get(i), Checksum.fromBytes(algorithms.get(i), hashers[i].digest()));
    }
    return all;
  }
}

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
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Runs everything that a payload's expectations need over the same bytes, each thing once. */
final class DigestSet {
  /** Small enough that a block is still in cache when the next algorithm reads it. */
  private static final int BLOCK = 64 * 1024;

  private record Cut(ChecksumAlgorithm algorithm, List<Long> partSizes) {
    static Cut of(Expectations.Composite composite) {
      return new Cut(composite.value().algorithm(), composite.partSizes());
    }
  }

  /** Exactly one of the algorithm and the cut says what a hasher computes. */
  private record Running(Hasher hasher, @Nullable ChecksumAlgorithm whole, @Nullable Cut cut) {}

  /** A list, since it has two or three entries, and maps cost a small payload dearly. */
  private final List<Running> all = new ArrayList<>(2);

  /** How many at the start of the list are another set's, and are only read here. */
  private final int borrowed;

  /** {@code ofSameBytes} is given every byte before this set is, so its digests serve here too. */
  DigestSet(Expectations expected, Hashing hashing, @Nullable DigestSet ofSameBytes) {
    Set<ChecksumAlgorithm> algorithms = expected.algorithms();
    if (ofSameBytes != null) {
      all.addAll(ofSameBytes.all);
      all.forEach(each -> algorithms.remove(each.whole));
    }
    borrowed = all.size();
    for (ChecksumAlgorithm algorithm : algorithms) {
      // The slow digests go first, since they can hide the wait for bytes that are not in cache.
      all.add(borrowed, new Running(hashing.newHasher(algorithm, algorithms), algorithm, null));
    }
    expected.composites.forEach(this::addComposite);
    if (expected.etagParts != null) {
      addComposite(expected.etagParts);
    }
  }

  private void addComposite(Expectations.Composite composite) {
    Cut cut = Cut.of(composite);
    if (find(each -> cut.equals(each.cut)).isEmpty()) {
      all.add(new Running(new CompositeHasher(cut.algorithm(), cut.partSizes()), null, cut));
    }
  }

  private Optional<Hasher> find(Predicate<Running> wanted) {
    return all.stream().filter(wanted).findFirst().map(Running::hasher);
  }

  /** Hashes the remaining bytes and leaves the buffer as it was. */
  void update(ByteBuffer bytes) {
    int start = bytes.position();
    int end = bytes.limit();
    for (int from = start, to; from < end; from = to) {
      to = from + Math.min(BLOCK, end - from);
      for (int i = borrowed; i < all.size(); i++) {
        all.get(i).hasher.update(bytes.limit(to).position(from));
      }
    }
    bytes.limit(end).position(start);
  }

  Optional<Checksum> digest(ChecksumAlgorithm algorithm) {
    return find(each -> each.whole == algorithm)
        .map(hasher -> Checksum.fromBytes(algorithm, hasher.digest()));
  }

  Checksum digest(Expectations.Composite composite) {
    Cut cut = Cut.of(composite);
    return Checksum.fromBytes(
            cut.algorithm(), find(each -> cut.equals(each.cut)).orElseThrow().digest())
        .asComposite(cut.partSizes().size());
  }

  Map<ChecksumAlgorithm, Checksum> digests() {
    Map<ChecksumAlgorithm, Checksum> digests = new EnumMap<>(ChecksumAlgorithm.class);
    for (Running each : all) {
      if (each.whole != null) {
        digests.put(each.whole, Checksum.fromBytes(each.whole, each.hasher.digest()));
      }
    }
    return digests;
  }
}

package io.s3integrity.cli.check;

import static java.util.Comparator.comparingLong;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** The part sizes with which objects have matched their files. */
final class ProvenPartSizes {
  /** The witness is the first of the objects. */
  record Proven(long partSize, long objects, String witness) {
    /** A client that streams can add an empty part after a full one. */
    boolean gives(int partCount, long size) {
      return (size - 1) / partSize + 1 == partCount || size == partSize * (partCount - 1);
    }
  }

  private final Map<Long, Proven> bySize = new LinkedHashMap<>();

  void add(KeyFinding finding) {
    finding
        .partSize()
        .ifPresent(
            size ->
                bySize.merge(
                    size,
                    new Proven(size, 1, finding.name()),
                    (known, unused) -> new Proven(size, known.objects + 1, known.witness)));
  }

  Stream<Proven> commonestFirst() {
    return bySize.values().stream().sorted(comparingLong(Proven::objects).reversed());
  }
}

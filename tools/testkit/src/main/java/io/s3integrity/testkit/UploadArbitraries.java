package io.s3integrity.testkit;

import static io.s3integrity.testkit.Upload.MAX_CHUNK_SIZE;
import static io.s3integrity.testkit.Upload.MIN_CHUNK_SIZE;
import static io.s3integrity.testkit.Upload.USUAL_CHUNK_SIZE;

import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/**
 * Generates uploads of given forms.
 *
 * @param contentMd5s whether {@code Content-MD5} is sent: one answer, or both
 */
record UploadArbitraries(List<Form> forms, List<Boolean> contentMd5s) {
  static final int MIN_PART_SIZE = 5 << 20;
  static final List<Boolean> EITHER = List.of(false, true);

  UploadArbitraries {
    if (forms.isEmpty()) {
      throw new IllegalArgumentException("No upload can be made of these modes and algorithms");
    }
  }

  static Arbitrary<Payload> payloadsFrom(int minSize) {
    Arbitrary<Integer> blocks =
        Arbitraries.of(
            0,
            0,
            0,
            MIN_CHUNK_SIZE - 2,
            2 * MIN_CHUNK_SIZE - 2,
            64 * 1024 - 2,
            128 * 1024 - 2,
            199_000);
    return Combinators.combine(
            blocks,
            Arbitraries.integers().between(0, 1000),
            Arbitraries.integers().between(0, 1_000_000))
        .as((block, rest, seed) -> new Payload(minSize + block + rest, seed));
  }

  Arbitrary<Upload> from(int minSize) {
    // Signing a part in the smallest chunks takes seconds with SigV4a.
    Arbitrary<Integer> chunkSizes =
        minSize >= MIN_PART_SIZE
            ? Arbitraries.of(USUAL_CHUNK_SIZE, 128 * 1024, MAX_CHUNK_SIZE)
            : Arbitraries.of(
                USUAL_CHUNK_SIZE, MIN_CHUNK_SIZE, MIN_CHUNK_SIZE + 1, 128 * 1024, MAX_CHUNK_SIZE);
    return Combinators.combine(
            payloadsFrom(minSize), Arbitraries.of(forms), Arbitraries.of(contentMd5s), chunkSizes)
        .as(Upload::new);
  }

  /** The forms are those of the kind's algorithm. */
  Arbitrary<UploadInParts> inParts(MultipartKind kind, int leadingParts, int minPartSize) {
    return Combinators.combine(
            from(minPartSize).list().ofSize(leadingParts), from(Math.min(leadingParts, 1)))
        .as(
            (leading, last) ->
                new UploadInParts(kind, Stream.concat(leading.stream(), Stream.of(last)).toList()));
  }
}

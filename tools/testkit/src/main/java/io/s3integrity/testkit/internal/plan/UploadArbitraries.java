package io.s3integrity.testkit.internal.plan;

import static io.s3integrity.testkit.internal.wire.PutSpec.MAX_CHUNK_SIZE;
import static io.s3integrity.testkit.internal.wire.PutSpec.MIN_CHUNK_SIZE;
import static io.s3integrity.testkit.internal.wire.PutSpec.USUAL_CHUNK_SIZE;

import io.s3integrity.testkit.internal.wire.MultipartKind;
import io.s3integrity.testkit.internal.wire.MultipartSpec;
import io.s3integrity.testkit.internal.wire.Payload;
import io.s3integrity.testkit.internal.wire.PutSpec;
import io.s3integrity.testkit.internal.wire.UploadShape;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/**
 * Generates uploads of given shapes.
 *
 * @param contentMd5s whether {@code Content-MD5} is sent: one answer, or both
 */
public record UploadArbitraries(List<UploadShape> shapes, List<Boolean> contentMd5s) {
  public static final List<Boolean> EITHER = List.of(false, true);

  public UploadArbitraries {
    if (shapes.isEmpty()) {
      throw new IllegalArgumentException("No upload can be made of these modes and algorithms");
    }
  }

  public static Arbitrary<Payload> payloadsFrom(int minSize) {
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

  public Arbitrary<PutSpec> from(int minSize) {
    // Signing a part in the smallest chunks takes seconds with SigV4a.
    Arbitrary<Integer> chunkSizes =
        minSize >= PutSpec.MIN_PART_SIZE
            ? Arbitraries.of(USUAL_CHUNK_SIZE, 128 * 1024, MAX_CHUNK_SIZE)
            : Arbitraries.of(
                USUAL_CHUNK_SIZE, MIN_CHUNK_SIZE, MIN_CHUNK_SIZE + 1, 128 * 1024, MAX_CHUNK_SIZE);
    return Combinators.combine(
            payloadsFrom(minSize), Arbitraries.of(shapes), Arbitraries.of(contentMd5s), chunkSizes)
        .as(PutSpec::new);
  }

  /** The shapes are those of the kind's algorithm. */
  public Arbitrary<MultipartSpec> inParts(MultipartKind kind, int leadingParts, int minPartSize) {
    return Combinators.combine(
            from(minPartSize).list().ofSize(leadingParts), from(Math.min(leadingParts, 1)))
        .as(
            (leading, last) ->
                new MultipartSpec(kind, Stream.concat(leading.stream(), Stream.of(last)).toList()));
  }
}

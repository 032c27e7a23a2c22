package io.s3integrity.testkit;

import static io.s3integrity.testkit.internal.plan.UploadArbitraries.EITHER;
import static io.s3integrity.testkit.internal.wire.PutSpec.MIN_PART_SIZE;

import io.s3integrity.testkit.internal.plan.UploadArbitraries;
import io.s3integrity.testkit.internal.wire.Damages;
import io.s3integrity.testkit.internal.wire.Forgeries;
import io.s3integrity.testkit.internal.wire.MultipartKind;
import io.s3integrity.testkit.internal.wire.Payload;
import io.s3integrity.testkit.internal.wire.UploadShape;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/** jqwik generators. Their values shrink towards a few bytes, sent in the plainest way. */
public final class S3Arbitraries {
  private static final List<Mode> MODES = List.of(Mode.values());
  private static final List<Algorithm> ALGORITHMS = List.of(Algorithm.values());

  private S3Arbitraries() {}

  /**
   * Generates up to 200,000 bytes: often few, often near a block size, with look-alikes of framing.
   */
  public static Arbitrary<byte[]> payloads() {
    return UploadArbitraries.payloadsFrom(0).map(Payload::bytes);
  }

  /** Generates ways to cut some bytes into pieces, empty ones included. */
  public static Arbitrary<List<byte[]>> splits(byte[] bytes) {
    byte[] whole = bytes.clone();
    return Arbitraries.integers()
        .between(0, whole.length)
        .list()
        .ofMaxSize(40)
        .map(
            cuts -> {
              int[] ends =
                  Stream.concat(Stream.of(0, whole.length), cuts.stream())
                      .mapToInt(each -> each)
                      .sorted()
                      .toArray();
              return IntStream.range(1, ends.length)
                  .mapToObj(i -> Arrays.copyOfRange(whole, ends[i - 1], ends[i]))
                  .toList();
            });
  }

  /** Generates valid uploads in every mode, with every algorithm and with none. */
  public static Arbitrary<Upload> uploads() {
    return uploads(MODES, ALGORITHMS);
  }

  /**
   * Generates valid uploads in these modes, with these algorithms and with none.
   *
   * @throws IllegalArgumentException if there is no mode, or only ones that need an algorithm
   */
  public static Arbitrary<Upload> uploads(
      Collection<Mode> modes, Collection<Algorithm> algorithms) {
    return new UploadArbitraries(UploadShape.all(modes, algorithms), EITHER)
        .from(0)
        .map(Upload::new);
  }

  /** Generates uploads with every kind of damage, in every mode that it applies to. */
  public static Arbitrary<DamagedUpload> damagedUploads() {
    return Arbitraries.of(Damage.class)
        .flatMap(damage -> damagedUploads(damage, MODES, ALGORITHMS));
  }

  /**
   * Generates uploads with one kind of damage.
   *
   * @throws IllegalArgumentException if no upload of these modes and algorithms can have it
   */
  public static Arbitrary<DamagedUpload> damagedUploads(
      Damage damage, Collection<Mode> modes, Collection<Algorithm> algorithms) {
    if (Damages.needsChecksum(damage) && algorithms.isEmpty()) {
      throw new IllegalArgumentException(damage + " needs an algorithm");
    }
    return uploads(modes.stream().filter(mode -> Damages.fits(damage, mode)).toList(), algorithms)
        .filter(upload -> Damages.fits(damage, upload.spec))
        .map(upload -> new DamagedUpload(upload, damage));
  }

  /** Generates uploads with every kind of forgery, for a server that authenticates. */
  public static Arbitrary<ForgedUpload> forgedUploads() {
    return Arbitraries.of(Forgery.class)
        .flatMap(forgery -> forgedUploads(forgery, MODES, ALGORITHMS));
  }

  /**
   * Generates uploads with one kind of forgery.
   *
   * @throws IllegalArgumentException if no upload of these modes and algorithms can have it
   */
  public static Arbitrary<ForgedUpload> forgedUploads(
      Forgery forgery, Collection<Mode> modes, Collection<Algorithm> algorithms) {
    return uploads(
            modes.stream().filter(mode -> Forgeries.fits(forgery, mode)).toList(), algorithms)
        .map(upload -> new ForgedUpload(upload, forgery));
  }

  /** Generates uploads of 1 to 3 parts with S3's minimum size, of every algorithm and type. */
  public static Arbitrary<UploadInParts> multipartUploads() {
    return multipartUploads(MIN_PART_SIZE);
  }

  /** Generates multipart uploads for a server whose minimum part size is set lower, for speed. */
  public static Arbitrary<UploadInParts> multipartUploads(int minPartSize) {
    if (minPartSize < 0 || minPartSize > MIN_PART_SIZE) {
      throw new IllegalArgumentException("minPartSize must be from 0 to 5 MiB, not " + minPartSize);
    }
    List<UploadShape> shapes = UploadShape.all(MODES, ALGORITHMS);
    return Combinators.combine(
            Arbitraries.of(MultipartKind.ALL), Arbitraries.integers().between(0, 2))
        .flatAs(
            (kind, leading) ->
                new UploadArbitraries(kind.partShapes(shapes), EITHER)
                    .inParts(kind, leading, minPartSize))
        .map(UploadInParts::new);
  }
}

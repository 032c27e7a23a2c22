package io.s3integrity.testkit;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/** jqwik generators. Their values shrink towards a few bytes, sent in the plainest way. */
public final class S3Arbitraries {
  private static final int MIN_CHUNK_SIZE = 8192;
  private static final int MIN_PART_SIZE = 5 << 20;
  private static final List<Mode> MODES = List.of(Mode.values());
  private static final List<Algorithm> ALGORITHMS = List.of(Algorithm.values());

  /** A decoder that looks for framing inside the data trips over this. */
  private static final byte[] LOOK_ALIKE =
      "\r\n0;chunk-signature=0\r\n0\r\nx-amz-checksum-crc32:AAAAAA==\r\n\r\n".getBytes(US_ASCII);

  private S3Arbitraries() {}

  /**
   * Generates up to 200,000 bytes: often few, often near a block size, with look-alikes of framing.
   */
  public static Arbitrary<byte[]> payloads() {
    return payloadsFrom(0);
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
    return uploads(payloads(), modes, orNone(algorithms));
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
    if (damage.needsChecksum() && algorithms.isEmpty()) {
      throw new IllegalArgumentException(damage + " needs an algorithm");
    }
    return uploads(modes.stream().filter(damage::fits).toList(), algorithms)
        .filter(damage::fits)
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
    return uploads(modes.stream().filter(forgery::fits).toList(), algorithms)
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
    return Combinators.combine(
            Arbitraries.of(orNone(ALGORITHMS)),
            Arbitraries.of(false, true),
            Arbitraries.integers().between(0, 2))
        .filter(
            (algorithm, fullObject, leading) ->
                algorithm.map(each -> each.allows(fullObject)).orElse(!fullObject))
        .flatAs(
            (algorithm, fullObject, leading) ->
                multipartUploads(MODES, algorithm, fullObject, leading, minPartSize));
  }

  static Arbitrary<UploadInParts> twoPartUploads(
      Collection<Mode> modes, Optional<Algorithm> algorithm, boolean fullObject) {
    return multipartUploads(modes, algorithm, fullObject, 1, MIN_PART_SIZE);
  }

  private static Arbitrary<UploadInParts> multipartUploads(
      Collection<Mode> modes,
      Optional<Algorithm> algorithm,
      boolean fullObject,
      int leadingParts,
      int minPartSize) {
    return Combinators.combine(
            uploads(payloadsFrom(minPartSize), modes, List.of(algorithm))
                .list()
                .ofSize(leadingParts),
            uploads(payloadsFrom(Math.min(leadingParts, 1)), modes, List.of(algorithm)))
        .as(
            (leading, last) ->
                new UploadInParts(
                    algorithm,
                    fullObject,
                    Stream.concat(leading.stream(), Stream.of(last)).toList()));
  }

  static Arbitrary<Upload> uploads(
      Arbitrary<byte[]> payloads, Collection<Mode> modes, List<Optional<Algorithm>> algorithms) {
    List<Upload.Form> forms = new ArrayList<>();
    for (Mode mode : modes.stream().sorted().toList()) {
      for (Optional<Algorithm> algorithm : algorithms) {
        for (boolean trailer : List.of(false, true)) {
          if (trailer ? algorithm.isPresent() && mode.allowsTrailer() : !mode.needsTrailer()) {
            forms.add(new Upload.Form(mode, algorithm, trailer, false, MIN_CHUNK_SIZE));
          }
        }
      }
    }
    if (forms.isEmpty()) {
      throw new IllegalArgumentException("No upload can be made of these modes and algorithms");
    }
    return Combinators.combine(
            payloads,
            Arbitraries.of(forms),
            Arbitraries.of(false, true),
            Arbitraries.of(64 * 1024, MIN_CHUNK_SIZE, MIN_CHUNK_SIZE + 1, 128 * 1024, 1 << 30))
        .as(
            (payload, form, contentMd5, chunkSize) ->
                new Upload(
                    payload,
                    new Upload.Form(
                        form.mode(), form.algorithm(), form.trailer(), contentMd5, chunkSize)));
  }

  private static List<Optional<Algorithm>> orNone(Collection<Algorithm> algorithms) {
    return Stream.concat(
            Stream.of(Optional.<Algorithm>empty()), algorithms.stream().sorted().map(Optional::of))
        .toList();
  }

  private static Arbitrary<byte[]> payloadsFrom(int minSize) {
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
        .as((block, rest, seed) -> content(minSize + block + rest, seed));
  }

  private static byte[] content(int size, int seed) {
    var bytes = new byte[size];
    Arrays.fill(bytes, (byte) 'a');
    if (seed > 0) {
      var random = new Random(seed);
      random.nextBytes(bytes);
      int at = random.nextInt(size + 1);
      System.arraycopy(LOOK_ALIKE, 0, bytes, at, Math.min(LOOK_ALIKE.length, size - at));
    }
    return bytes;
  }
}

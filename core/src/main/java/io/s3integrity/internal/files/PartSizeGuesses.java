package io.s3integrity.internal.files;

import io.s3integrity.internal.S3Limits;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Guesses the size of the equal parts that a file was cut into. */
public final class PartSizeGuesses {
  private static final long MIB = 1 << 20;
  private static final long MB = 1_000_000;

  /**
   * The AWS CLI and boto3; rclone and most SDKs; s3cmd; MinIO's clients; then other usual choices.
   * After those: Kafka Connect; minio-go for an unknown length; copies by rclone and s3fs; the S3
   * console; DuckDB.
   */
  static final List<Long> DEFAULTS =
      LongStream.concat(
              LongStream.of(
                      8, 5, 15, 16, 64, 10, 50, 100, 32, 128, 256, 512, 1024, 25, 528, 4768, 5120)
                  .map(mibs -> mibs * MIB),
              LongStream.of(17_179_870, 80_213_616))
          .boxed()
          .toList();

  /** How much a search may hash for sizes that are no defaults, and how many it tries anyway. */
  public record Limit(long bytes, int minSizes) {
    public static final Limit DEFAULT = new Limit(64L << 30, 8);
    private static final int MAX_SIZES = 256;

    long sizesFor(long fileSize) {
      return Math.max(minSizes, Math.min(MAX_SIZES, bytes / fileSize));
    }
  }

  private PartSizeGuesses() {}

  static long count(long size, long partSize) {
    return size == 0 ? 1 : (size - 1) / partSize + 1;
  }

  public static List<Long> guesses(long size, int count, Limit limit) {
    if (count == 1 || size == 0) {
      return count == 1 ? List.of(Math.max(size, 1)) : List.of();
    }
    // Clients that must stay within 10000 parts divide the size, as do those that cut evenly.
    long smallest = count(size, count);
    long largest = size / (count - 1);
    // The AWS SDK for Go adds a byte to this size even where the division leaves nothing over.
    LongStream ofGo =
        LongStream.of(size / S3Limits.MAX_PARTS + 1).filter(each -> each > S3Limits.MIN_PART_SIZE);
    List<Long> defaults =
        Stream.concat(DEFAULTS.stream(), ofGo.boxed())
            .filter(each -> PartLayout.into(each).fits(size, count))
            .distinct()
            .toList();
    LongStream others =
        LongStream.concat(
            LongStream.concat(multiples(MIB, smallest, largest), multiples(MB, smallest, largest)),
            LongStream.of(smallest));
    Stream<Long> further =
        others
            .filter(each -> PartLayout.into(each).fits(size, count) && !defaults.contains(each))
            .distinct()
            .limit(limit.sizesFor(size))
            .boxed();
    return Stream.concat(defaults.stream(), further).toList();
  }

  private static LongStream multiples(long unit, long from, long to) {
    return LongStream.rangeClosed(count(from, unit), to / unit).map(each -> each * unit);
  }
}

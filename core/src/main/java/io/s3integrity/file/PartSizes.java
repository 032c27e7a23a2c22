package io.s3integrity.file;

import io.s3integrity.object.ByteRange;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The arithmetic of cutting a file into equal parts and a last one. */
final class PartSizes {
  private static final long MIB = 1 << 20;
  private static final long MB = 1_000_000;

  /**
   * The AWS CLI and boto3; rclone and most SDKs; s3cmd; MinIO's clients; then other usual choices.
   */
  private static final long[] DEFAULT_MIBS = {
    8, 5, 15, 16, 64, 10, 50, 100, 32, 128, 256, 512, 1024
  };

  private static final long FURTHER_BYTES = 64L << 30;
  private static final int MIN_FURTHER = 8;
  private static final int MAX_FURTHER = 256;

  private PartSizes() {}

  static long count(long size, long partSize) {
    return size == 0 ? 1 : (size - 1) / partSize + 1;
  }

  /** A client that streams learns too late that a full part was the last, and adds an empty one. */
  static boolean fits(long size, long partSize, int count) {
    return count(size, partSize) == count || (size % partSize == 0 && size / partSize == count - 1);
  }

  static List<ByteRange> cut(long size, long partSize, int count) {
    return LongStream.range(0, count)
        .mapToObj(i -> new ByteRange(i * partSize, Math.min(partSize, size - i * partSize)))
        .toList();
  }

  static List<Long> guesses(long size, int count) {
    if (count == 1 || size == 0) {
      return count == 1 ? List.of(Math.max(size, 1)) : List.of();
    }
    // Clients that must stay within 10000 parts divide the size, as do those that cut evenly.
    long smallest = count(size, count);
    long largest = size / (count - 1);
    List<Long> defaults =
        Arrays.stream(DEFAULT_MIBS)
            .map(each -> each * MIB)
            .filter(each -> fits(size, each, count))
            .boxed()
            .toList();
    LongStream others =
        LongStream.concat(
            LongStream.concat(multiples(MIB, smallest, largest), multiples(MB, smallest, largest)),
            LongStream.of(smallest));
    Stream<Long> further =
        others
            .filter(each -> fits(size, each, count) && !defaults.contains(each))
            .distinct()
            .limit(Math.max(MIN_FURTHER, Math.min(MAX_FURTHER, FURTHER_BYTES / size)))
            .boxed();
    return Stream.concat(defaults.stream(), further).toList();
  }

  private static LongStream multiples(long unit, long from, long to) {
    return LongStream.rangeClosed(count(from, unit), to / unit).map(each -> each * unit);
  }
}

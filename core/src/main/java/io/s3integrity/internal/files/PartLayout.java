package io.s3integrity.internal.files;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.S3Limits;
import io.s3integrity.internal.io.Blocking;
import io.s3integrity.multipart.Merge;
import io.s3integrity.object.ByteRange;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.PayloadVerifier;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/**
 * How content is cut into parts.
 *
 * @param run after how many parts their size doubles
 */
public record PartLayout(long partSize, long run) {
  /** One part, which ends where reading does, whatever size the file reports. */
  public static final PartLayout NONE = into(Long.MAX_VALUE);

  public PartLayout {
    requirePartSize(partSize);
  }

  public static void requirePartSize(long bytes) {
    Require.inRange(bytes, 1, Long.MAX_VALUE, "partSize");
  }

  public static PartLayout into(long partSize) {
    return new PartLayout(partSize, Long.MAX_VALUE);
  }

  /** A client that streams learns too late that a full part was the last, and adds an empty one. */
  public boolean fits(long size, int count) {
    return count(size) == count || (count(size) == count - 1 && endsFull(size));
  }

  /** Returns the sizes that full parts have in so many parts. */
  public List<Long> partSizes(int count) {
    return IntStream.range(0, count).mapToObj(this::sizeOfPart).distinct().toList();
  }

  List<ByteRange> ranges(long size) {
    requireFewEnough(count(size));
    List<ByteRange> ranges = new ArrayList<>();
    long offset = 0;
    do {
      long length = Math.min(sizeOfPart(ranges.size()), size - offset);
      ranges.add(new ByteRange(offset, length));
      offset += length;
    } while (offset < size);
    return ranges;
  }

  /**
   * Merges parts of this layout, with an empty last one if that makes them as many as are wanted.
   */
  public Checksum composite(List<VerifiedPayload> parts, ChecksumAlgorithm algorithm, int wanted) {
    List<Checksum> values = new ArrayList<>();
    parts.forEach(part -> values.add(part.checksum(algorithm).orElseThrow()));
    if (parts.size() == wanted - 1 && endsFull(sizeOf(parts))) {
      values.add(Checksum.compute(algorithm, new byte[0]));
    }
    return Merge.composite(values);
  }

  public static long sizeOf(List<VerifiedPayload> parts) {
    return parts.stream().mapToLong(VerifiedPayload::size).sum();
  }

  /** Hashes each part of a stream in turn. */
  public List<VerifiedPayload> hash(
      InputStream in, Expectations expectations, LongConsumer progress) throws IOException {
    List<VerifiedPayload> parts = new ArrayList<>();
    var part = PayloadVerifier.of(expectations);
    var block = new byte[SliceHasher.BLOCK];
    for (int count; (count = Blocking.read(in, block, 0, block.length)) >= 0; ) {
      for (int at = 0, length; at < count; at += length) {
        if (part.byteCount() == sizeOfPart(parts.size())) {
          parts.add(part.finish());
          part = PayloadVerifier.of(expectations);
          requireFewEnough(parts.size() + 1L);
        }
        length = (int) Math.min(count - at, sizeOfPart(parts.size()) - part.byteCount());
        part.update(ByteBuffer.wrap(block, at, length));
      }
      progress.accept(count);
    }
    parts.add(part.finish());
    return parts;
  }

  private long sizeOfPart(int index) {
    return partSize << (index / run);
  }

  private long count(long size) {
    long before = 0;
    long left = size;
    long each = partSize;
    for (; PartSizeGuesses.count(left, each) > run; each *= 2) {
      left -= run * each;
      before += run;
    }
    return before + PartSizeGuesses.count(left, each);
  }

  private boolean endsFull(long size) {
    return count(size + 1) > count(size);
  }

  private void requireFewEnough(long parts) {
    if (parts > S3Limits.MAX_PARTS) {
      throw new PartSizeException(
          "Parts of " + partSize + " bytes would be more than S3's " + S3Limits.MAX_PARTS);
    }
  }
}

package io.s3integrity.object;

import static java.util.Comparator.comparingInt;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ETag;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.S3Limits;
import io.s3integrity.internal.stored.Seal;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The stored form of an {@link IntegrityRecord}, as docs/formats.md specifies it. */
final class RecordFormat {
  private static final int VERSION = 1;
  private static final int COMPOSITE = 1;
  private static final int PART_CHECKSUMS = 2;

  private static final List<ChecksumAlgorithm> BY_NUMBER =
      Stream.of(ChecksumAlgorithm.values()).sorted(comparingInt(RecordFormat::numberOf)).toList();

  private RecordFormat() {}

  /** These are stored, so none may change. A new algorithm takes the next one. */
  private static int numberOf(ChecksumAlgorithm algorithm) {
    return switch (algorithm) {
      case CRC32 -> 1;
      case CRC32C -> 2;
      case CRC64NVME -> 3;
      case SHA1 -> 4;
      case SHA256 -> 5;
      case SHA512 -> 6;
      case MD5 -> 7;
      case XXHASH64 -> 8;
      case XXHASH3 -> 9;
      case XXHASH128 -> 10;
    };
  }

  static byte[] write(IntegrityRecord record) {
    var out = new ByteArrayOutputStream();
    List<Checksum> partChecksums = record.partChecksums();
    byte[] etag = record.etag().toBytes();
    out.write(VERSION);
    out.write(
        (record.isComposite() ? COMPOSITE : 0) | (partChecksums.isEmpty() ? 0 : PART_CHECKSUMS));
    out.write(record.checksum().map(value -> numberOf(value.algorithm())).orElse(0));
    StoredFields.writeNumber(out, etag.length);
    out.writeBytes(etag);
    StoredFields.writeNumber(out, record.size());
    StoredFields.writeNumber(out, record.parts().size());
    writeSizes(out, record.partSizes());
    record.checksum().ifPresent(value -> out.writeBytes(value.toBytes()));
    partChecksums.forEach(value -> out.writeBytes(value.toBytes()));
    return Seal.close(out);
  }

  private static void writeSizes(ByteArrayOutputStream out, List<Long> sizes) {
    for (int start = 0, end = 0; start < sizes.size(); start = end) {
      while (end < sizes.size() && sizes.get(end).equals(sizes.get(start))) {
        end++;
      }
      StoredFields.writeNumber(out, end - start);
      StoredFields.writeNumber(out, sizes.get(start));
    }
  }

  static IntegrityRecord read(byte[] stored) throws CorruptRecordException {
    ByteBuffer in = Seal.open(stored, VERSION, CorruptRecordException::new);
    try {
      IntegrityRecord record = readFields(in);
      // Each record has one spelling, so this catches every field that contradicts another.
      Require.that(Arrays.equals(write(record), stored), "its fields contradict each other");
      return record;
    } catch (BufferUnderflowException e) {
      throw new CorruptRecordException("The record is malformed: a field is cut short", e);
    } catch (IllegalArgumentException e) {
      throw new CorruptRecordException("The record is malformed: " + e.getMessage(), e);
    }
  }

  private static IntegrityRecord readFields(ByteBuffer in) {
    int flags = in.get();
    int algorithmId = (int) StoredFields.readNumber(in, BY_NUMBER.size());
    ETag etag =
        ETag.fromBytes(
            StoredFields.readBytes(in, (int) StoredFields.readNumber(in, in.remaining())));
    long size = StoredFields.readNumber(in, Long.MAX_VALUE);
    List<Long> sizes = readSizes(in, (int) StoredFields.readNumber(in, S3Limits.MAX_PARTS));

    Optional<Checksum> checksum = Optional.empty();
    List<Checksum> partChecksums = List.of();
    if (algorithmId > 0) {
      ChecksumAlgorithm algorithm = BY_NUMBER.get(algorithmId - 1);
      Checksum value = StoredFields.readChecksum(in, algorithm);
      checksum = Optional.of((flags & COMPOSITE) == 0 ? value : value.asComposite(sizes.size()));
      partChecksums =
          StoredFields.readChecksums(
              in, algorithm, (flags & PART_CHECKSUMS) == 0 ? 0 : sizes.size());
    }
    return sizes.isEmpty()
        ? IntegrityRecord.of(etag, size, checksum)
        : IntegrityRecord.ofParts(etag, checksum, sizes, partChecksums);
  }

  private static List<Long> readSizes(ByteBuffer in, int count) {
    List<Long> sizes = new ArrayList<>();
    while (sizes.size() < count) {
      int run = (int) StoredFields.readNumber(in, count - sizes.size());
      sizes.addAll(Collections.nCopies(run, StoredFields.readNumber(in, Long.MAX_VALUE)));
    }
    return sizes;
  }
}

package io.s3integrity.object;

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

/** The stored form of an {@link IntegrityRecord}, as docs/formats.md specifies it. */
final class RecordFormat {
  private static final int VERSION = 1;
  private static final int COMPOSITE = 1;
  private static final int PART_CHECKSUMS = 2;

  /** An algorithm is stored as its place here, from 1. Only ever add to the end. */
  private static final List<ChecksumAlgorithm> ALGORITHMS =
      List.of(
          ChecksumAlgorithm.CRC32,
          ChecksumAlgorithm.CRC32C,
          ChecksumAlgorithm.CRC64NVME,
          ChecksumAlgorithm.SHA1,
          ChecksumAlgorithm.SHA256,
          ChecksumAlgorithm.SHA512,
          ChecksumAlgorithm.MD5,
          ChecksumAlgorithm.XXHASH64,
          ChecksumAlgorithm.XXHASH3,
          ChecksumAlgorithm.XXHASH128);

  private RecordFormat() {}

  static byte[] write(IntegrityRecord record) {
    var out = new ByteArrayOutputStream();
    List<Checksum> partChecksums = record.partChecksums();
    byte[] etag = record.etag().toBytes();
    out.write(VERSION);
    out.write(
        (record.isComposite() ? COMPOSITE : 0) | (partChecksums.isEmpty() ? 0 : PART_CHECKSUMS));
    out.write(record.checksum().map(value -> ALGORITHMS.indexOf(value.algorithm()) + 1).orElse(0));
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
    int algorithmId = (int) StoredFields.readNumber(in, ALGORITHMS.size());
    ETag etag =
        ETag.fromBytes(
            StoredFields.readBytes(in, (int) StoredFields.readNumber(in, in.remaining())));
    long size = StoredFields.readNumber(in, Long.MAX_VALUE);
    List<Long> sizes = readSizes(in, (int) StoredFields.readNumber(in, S3Limits.MAX_PARTS));

    Optional<Checksum> checksum = Optional.empty();
    List<Checksum> partChecksums = List.of();
    if (algorithmId > 0) {
      ChecksumAlgorithm algorithm = ALGORITHMS.get(algorithmId - 1);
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

package io.s3integrity.object;

import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.S3Limits;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * One entry of the checksum metadata that MinIO stores with an object, for migrations.
 *
 * @param checksum the object's checksum
 * @param partCount the number of parts, if the object is multipart. MinIO can store 0 beside a
 *     FULL_OBJECT checksum, and then the number is not known
 * @param partChecksums one for each part, or none at all
 */
public record MinioChecksum(
    Checksum checksum, OptionalInt partCount, List<Checksum> partChecksums) {
  private static final int TRAILING = 0x001;
  private static final int MULTIPART = 0x040;
  private static final int INCLUDES_PARTS = 0x080;
  private static final int FULL_OBJECT = 0x200;
  private static final Map<ChecksumAlgorithm, Integer> ALGORITHM_BITS =
      Map.of(
          ChecksumAlgorithm.SHA256, 0x002,
          ChecksumAlgorithm.SHA1, 0x004,
          ChecksumAlgorithm.CRC32, 0x008,
          ChecksumAlgorithm.CRC32C, 0x010,
          ChecksumAlgorithm.CRC64NVME, 0x100);

  /**
   * Checks the values.
   *
   * @throws IllegalArgumentException for SHA512, MD5 and XXHASH, which MinIO cannot store, or if
   *     the values do not fit each other
   */
  public MinioChecksum {
    partChecksums = List.copyOf(partChecksums);
    int count = partCount.orElse(0);
    Require.that(
        ALGORITHM_BITS.containsKey(checksum.algorithm()),
        "MinIO cannot store " + checksum.algorithm());
    Require.inRange(count, 0, S3Limits.MAX_PARTS, "partCount");
    Require.that(
        checksum.partCount().orElse(count) == count, "The checksum counts another number of parts");
    Require.that(
        partChecksums.isEmpty() || partChecksums.size() == count,
        "Each part needs a checksum, or none may have one");
    Require.that(
        partChecksums.stream().allMatch(part -> part.algorithm() == checksum.algorithm()),
        "The parts have another algorithm");
  }

  /** Returns the entry for a record, or empty if the record has no checksum. */
  public static Optional<MinioChecksum> of(IntegrityRecord record) {
    OptionalInt count =
        record.parts().isEmpty() ? OptionalInt.empty() : OptionalInt.of(record.parts().size());
    return record.checksum().map(value -> new MinioChecksum(value, count, record.partChecksums()));
  }

  /**
   * Reads the entries of an object's metadata: in practice one, or none if the bytes are empty.
   *
   * @throws CorruptRecordException if an entry is cut or unknown, where MinIO itself stops silently
   */
  public static List<MinioChecksum> fromBytes(byte[] metadata) throws CorruptRecordException {
    ByteBuffer in = ByteBuffer.wrap(metadata);
    List<MinioChecksum> entries = new ArrayList<>();
    try {
      while (in.hasRemaining()) {
        entries.add(read(in));
      }
    } catch (BufferUnderflowException e) {
      throw new CorruptRecordException("The MinIO checksum metadata is cut short", e);
    } catch (IllegalArgumentException e) {
      throw new CorruptRecordException(
          "The MinIO checksum metadata is malformed: " + e.getMessage(), e);
    }
    return List.copyOf(entries);
  }

  private static MinioChecksum read(ByteBuffer in) {
    int flags = (int) StoredFields.readNumber(in, Integer.MAX_VALUE);
    int algorithmBit = flags & ~(TRAILING | MULTIPART | INCLUDES_PARTS | FULL_OBJECT);
    ChecksumAlgorithm algorithm =
        ALGORITHM_BITS.entrySet().stream()
            .filter(entry -> entry.getValue() == algorithmBit)
            .map(Map.Entry::getKey)
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "the flags " + flags + " name no known algorithm"));
    Checksum value = StoredFields.readChecksum(in, algorithm);
    if ((flags & MULTIPART) == 0) {
      return new MinioChecksum(value, OptionalInt.empty(), List.of());
    }
    int count = (int) StoredFields.readNumber(in, S3Limits.MAX_PARTS);
    boolean fullObject = (flags & FULL_OBJECT) != 0 || algorithm == ChecksumAlgorithm.CRC64NVME;
    return new MinioChecksum(
        fullObject ? value : value.asComposite(count),
        OptionalInt.of(count),
        StoredFields.readChecksums(in, algorithm, (flags & INCLUDES_PARTS) == 0 ? 0 : count));
  }

  /** Returns metadata that holds this one entry. */
  public byte[] toBytes() {
    int flags = requireNonNull(ALGORITHM_BITS.get(checksum.algorithm()));
    if (partCount.isPresent()) {
      flags |= MULTIPART;
      flags |= partChecksums.isEmpty() ? 0 : INCLUDES_PARTS;
      flags |= checksum.type() == ChecksumType.FULL_OBJECT ? FULL_OBJECT : 0;
    }
    var out = new ByteArrayOutputStream();
    StoredFields.writeNumber(out, flags);
    out.writeBytes(checksum.toBytes());
    partCount.ifPresent(count -> StoredFields.writeNumber(out, count));
    partChecksums.forEach(part -> out.writeBytes(part.toBytes()));
    return out.toByteArray();
  }

  /** Finds a part's checksum by its number from 1. An object without parts is its own part 1. */
  public Optional<Checksum> part(int number) {
    List<Checksum> parts = partCount.isPresent() ? partChecksums : List.of(checksum);
    return number >= 1 && number <= parts.size()
        ? Optional.of(parts.get(number - 1))
        : Optional.empty();
  }
}

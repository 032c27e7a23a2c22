package io.s3integrity.multipart;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import io.s3integrity.hash.Hasher;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.S3Limits;
import io.s3integrity.internal.hash.CrcCombiner;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * An object's ETag and checksum from those of its parts, with no data read again. Each method takes
 * 1 to 10000 parts in order, and throws {@link IllegalArgumentException} for any that do not fit.
 */
public final class Merge {
  private Merge() {}

  /**
   * Returns the multipart ETag. An encrypted or multipart ETag among the parts is refused.
   *
   * <p>Skipping such a part would give a wrong result.
   */
  public static ETag etag(List<ETag> parts) {
    List<Checksum> digests = new ArrayList<>();
    for (ETag part : parts) {
      digests.add(
          part.md5()
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "Cannot merge the " + part.kind() + " ETag " + part)));
    }
    return ETag.fromMd5(composite(digests));
  }

  /** Returns the COMPOSITE checksum, which every algorithm but CRC64NVME has. */
  public static Checksum composite(List<Checksum> parts) {
    ChecksumAlgorithm algorithm = commonAlgorithm(parts);
    Hasher hasher = algorithm.newHasher();
    parts.forEach(part -> hasher.update(ByteBuffer.wrap(part.toBytes())));
    return Checksum.fromBytes(algorithm, hasher.digest()).asComposite(parts.size());
  }

  /** Returns the FULL_OBJECT checksum, which is the CRC of the joined parts. */
  public static Checksum fullObject(List<Checksum> parts, List<Long> partSizes) {
    ChecksumAlgorithm algorithm = commonAlgorithm(parts);
    Require.that(parts.size() == partSizes.size(), "Each part needs a size");
    CrcCombiner combiner =
        switch (algorithm) {
          case CRC32 -> CrcCombiner.CRC32;
          case CRC32C -> CrcCombiner.CRC32C;
          case CRC64NVME -> CrcCombiner.CRC64NVME;
          default -> throw new IllegalArgumentException(algorithm + " cannot be FULL_OBJECT");
        };
    var crc = new byte[algorithm.length()];
    Iterator<Long> sizes = partSizes.iterator();
    for (Checksum part : parts) {
      crc =
          combiner.combine(crc, part.toBytes(), Require.notNegative(sizes.next(), "a part's size"));
    }
    return Checksum.fromBytes(algorithm, crc);
  }

  private static ChecksumAlgorithm commonAlgorithm(List<Checksum> parts) {
    Require.inRange(parts.size(), 1, S3Limits.MAX_PARTS, "the number of parts");
    ChecksumAlgorithm algorithm = parts.get(0).algorithm();
    for (Checksum part : parts) {
      Require.that(
          part.algorithm() == algorithm && part.type() == ChecksumType.FULL_OBJECT,
          "The parts must have plain checksums of one algorithm");
    }
    return algorithm;
  }
}

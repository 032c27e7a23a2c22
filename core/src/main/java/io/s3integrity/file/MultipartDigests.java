package io.s3integrity.file;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import io.s3integrity.internal.files.PartLayout;
import io.s3integrity.multipart.Merge;
import io.s3integrity.verify.VerifiedPayload;
import java.util.List;

/** What S3 would report for content uploaded in certain parts. Immutable. */
public final class MultipartDigests {
  private final List<VerifiedPayload> parts;

  MultipartDigests(List<VerifiedPayload> parts) {
    this.parts = List.copyOf(parts);
  }

  /** Returns the size of the content. */
  public long size() {
    return PartLayout.sizeOf(parts);
  }

  /** Returns each part's size, ETag and checksums, in order. */
  public List<VerifiedPayload> parts() {
    return parts;
  }

  /** Returns the multipart ETag, which ends in {@code -1} for a single part. */
  public ETag etag() {
    return Merge.etag(parts.stream().map(VerifiedPayload::etag).toList());
  }

  /**
   * Returns the object's checksum.
   *
   * @throws IllegalArgumentException if the algorithm was not asked for, or does not have this type
   */
  public Checksum checksum(ChecksumAlgorithm algorithm, ChecksumType type) {
    List<Checksum> values =
        parts.stream()
            .map(
                part ->
                    part.checksum(algorithm)
                        .orElseThrow(
                            () -> new IllegalArgumentException(algorithm + " was not computed")))
            .toList();
    return type == ChecksumType.COMPOSITE
        ? Merge.composite(values)
        : Merge.fullObject(values, parts.stream().map(VerifiedPayload::size).toList());
  }
}

package io.s3integrity.object;

import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.S3Limits;
import io.s3integrity.verify.VerifiedPayload;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What to store with an object or a part: its ETag, size and checksum and, for a multipart object,
 * the sizes and checksums of its parts. Immutable.
 *
 * <p>Make one for a PutObject with {@link #of(UploadRequest, VerifiedPayload)}, and for a part with
 * {@code MultipartUpload.part}. Store {@link #toBytes()}, which {@link #fromBytes} reads in every
 * later release. With it, {@link ReadAnswer} answers reads, and {@link CheckedRead} checks the
 * stored content.
 */
public final class IntegrityRecord {
  /**
   * One part of a multipart object.
   *
   * @param number the position among the parts, from 1, whatever number it was uploaded under
   * @param range where it lies in the object
   * @param checksum its own checksum, if that was stored
   */
  public record Part(int number, ByteRange range, Optional<Checksum> checksum) {}

  private final ETag etag;
  private final long size;
  private final Optional<Checksum> checksum;
  private final List<Part> parts;

  private IntegrityRecord(ETag etag, long size, Optional<Checksum> checksum, List<Part> parts) {
    Require.that(
        checksum.stream().allMatch(value -> value.partCount().orElse(parts.size()) == parts.size()),
        "A composite checksum needs as many parts as it counts");
    this.etag = requireNonNull(etag);
    this.size = Require.notNegative(size, "size");
    this.checksum = checksum;
    this.parts = List.copyOf(parts);
  }

  /**
   * Returns the record of a verified PutObject. For a part, use {@code MultipartUpload.part}.
   *
   * @throws IllegalArgumentException if the request is known to be another call, such as {@code
   *     ?tagging}
   */
  public static IntegrityRecord of(UploadRequest upload, VerifiedPayload payload) {
    // A PUT with a parameter of the host's own is OTHER.
    Require.that(
        upload.operation().isUpload() || upload.operation() == Operation.OTHER,
        "The body of this request is no object to store");
    return of(payload.etag(), payload.size(), upload.checksum(payload));
  }

  /** Returns the record of content that has no parts. */
  public static IntegrityRecord of(ETag etag, long size, Optional<Checksum> checksum) {
    return new IntegrityRecord(etag, size, checksum, List.of());
  }

  /**
   * Returns the record of a multipart object. {@code MultipartUpload.complete} calls this for you.
   *
   * @param partChecksums one for each part, of the object checksum's algorithm, or none at all
   * @throws IllegalArgumentException if the values do not fit each other
   */
  public static IntegrityRecord ofParts(
      ETag etag, Optional<Checksum> checksum, List<Long> partSizes, List<Checksum> partChecksums) {
    int count =
        (int) Require.inRange(partSizes.size(), 1, S3Limits.MAX_PARTS, "the number of parts");
    Require.that(
        etag.partCount().orElse(count) == count, "The ETag counts another number of parts");
    Require.that(
        partChecksums.isEmpty() || partChecksums.size() == count,
        "Each part needs a checksum, or none may have one");
    for (Checksum each : partChecksums) {
      Require.that(
          each.type() == ChecksumType.FULL_OBJECT
              && checksum.filter(whole -> whole.algorithm() == each.algorithm()).isPresent(),
          "Part checksums must be plain values of the object checksum's algorithm");
    }
    List<Part> parts = new ArrayList<>();
    long offset = 0;
    for (long partSize : partSizes) {
      Optional<Checksum> own =
          partChecksums.isEmpty() ? Optional.empty() : Optional.of(partChecksums.get(parts.size()));
      parts.add(new Part(parts.size() + 1, new ByteRange(offset, partSize), own));
      offset += partSize;
    }
    return new IntegrityRecord(etag, offset, checksum, parts);
  }

  /**
   * Reads what {@link #toBytes()} gave.
   *
   * @throws CorruptRecordException if the bytes are cut, damaged, or from a newer release
   */
  public static IntegrityRecord fromBytes(byte[] stored) throws CorruptRecordException {
    return RecordFormat.read(stored);
  }

  /** Returns the compact, versioned form to store. */
  public byte[] toBytes() {
    return RecordFormat.write(this);
  }

  /** Returns the ETag. */
  public ETag etag() {
    return etag;
  }

  /** Returns the size in bytes. */
  public long size() {
    return size;
  }

  /** Returns the checksum, which knows its algorithm and type. */
  public Optional<Checksum> checksum() {
    return checksum;
  }

  /** Returns the parts of a multipart object in order, and none for other content. */
  public List<Part> parts() {
    return parts;
  }

  /** Returns the sizes of {@link #parts()}. */
  public List<Long> partSizes() {
    return parts.stream().map(part -> part.range().length()).toList();
  }

  /** Finds a part of a multipart object by its number, counted from 1. */
  public Optional<Part> part(int number) {
    return number >= 1 && number <= parts.size()
        ? Optional.of(parts.get(number - 1))
        : Optional.empty();
  }

  List<Checksum> partChecksums() {
    return parts.stream().flatMap(part -> part.checksum().stream()).toList();
  }

  boolean isComposite() {
    return checksum.filter(value -> value.type() == ChecksumType.COMPOSITE).isPresent();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof IntegrityRecord that
        && etag.equals(that.etag)
        && size == that.size
        && checksum.equals(that.checksum)
        && parts.equals(that.parts);
  }

  @Override
  public int hashCode() {
    return Objects.hash(etag, size, checksum, parts);
  }

  @Override
  public String toString() {
    return "IntegrityRecord[etag=%s, size=%d, checksum=%s, parts=%d]"
        .formatted(etag, size, checksum.orElse(null), parts.size());
  }
}

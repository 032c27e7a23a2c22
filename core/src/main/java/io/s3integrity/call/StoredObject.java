package io.s3integrity.call;

import static java.util.Objects.requireNonNull;

import io.s3integrity.multipart.CompleteRequest;
import io.s3integrity.object.CorruptRecordException;
import io.s3integrity.object.IntegrityRecord;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Optional;

/**
 * What to store beside the bytes of an object or a part. Keep {@link #toBytes()}, or the components
 * in a form of your own.
 *
 * @param record its size, ETag and checksums
 * @param lastModified when it was written, cut to milliseconds
 * @param headers those that reads give back, such as {@code content-type}, by lower-case name
 * @param completion for an object of a multipart upload, the upload's id, a space and the {@link
 *     CompleteRequest#fingerprint} of its Complete, by which a repeat of that is known. The id
 *     alone will do for an object that you stored without a fingerprint
 */
public record StoredObject(
    IntegrityRecord record,
    Instant lastModified,
    Map<String, String> headers,
    Optional<String> completion) {
  /**
   * Copies the headers.
   *
   * @throws IllegalArgumentException if HTTP cannot carry one of them
   */
  public StoredObject {
    requireNonNull(record);
    lastModified = lastModified.truncatedTo(ChronoUnit.MILLIS);
    headers = StoredHeaders.copyOf(headers);
    requireNonNull(completion);
  }

  static StoredObject now(IntegrityRecord record, Map<String, String> headers) {
    return new StoredObject(record, Instant.now(), headers, Optional.empty());
  }

  /**
   * Reads what {@link #toBytes()} gave, in this release or an earlier one.
   *
   * @throws CorruptRecordException if the bytes are cut, damaged, or from a newer release
   */
  public static StoredObject fromBytes(byte[] stored) throws CorruptRecordException {
    return StoredFormat.readObject(stored);
  }

  /** Returns the versioned form to store. */
  public byte[] toBytes() {
    return StoredFormat.write(this);
  }
}

package io.s3integrity.object;

import io.s3integrity.ETag;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Profile;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import java.time.Instant;
import java.util.Optional;

/**
 * Checks the conditions on the source of a copy, and on an abort. {@link ReadAnswer} has those of
 * reads, and {@link WriteConditions} those of writes and deletes. Give each the headers of {@link
 * Headers#ofRequest}.
 */
public final class Preconditions {
  private Preconditions() {}

  /**
   * Checks a PutObject, for which S3 implements only {@code If-None-Match: *} or one {@code
   * If-Match}.
   *
   * @param current the ETag of the object that the key holds now
   * @throws IntegrityException 412, 404 for {@code If-Match} without an object, or 501
   * @deprecated It ignores {@code If-Unmodified-Since}. Use {@link WriteConditions#ofPut}.
   */
  @Deprecated
  public static void checkPut(Headers headers, Optional<ETag> current) throws IntegrityException {
    WriteConditions.ofPut(headers, Profile.COMPATIBLE).checkETag(current);
  }

  /**
   * Checks the destination of a CopyObject, which its {@code x-amz-copy-source} header identifies,
   * or else of a CompleteMultipartUpload.
   *
   * @param current the ETag of the object that the key holds now
   * @throws IntegrityException 412, 404 for {@code If-Match} without an object, or 501
   * @deprecated It ignores {@code If-Unmodified-Since}. Use {@link WriteConditions#ofCopy} or
   *     {@link WriteConditions#ofComplete}.
   */
  @Deprecated
  public static void checkWrite(Headers headers, Optional<ETag> current) throws IntegrityException {
    WriteConditions conditions =
        HeaderIndex.of(headers::forEach).has(HeaderNames.COPY_SOURCE)
            ? WriteConditions.ofCopy(headers, Profile.COMPATIBLE)
            : WriteConditions.ofComplete(headers);
    conditions.checkETag(current);
  }

  /**
   * Checks the {@code x-amz-copy-source-if-*} headers against the source of a copy.
   *
   * @throws IntegrityException 412
   */
  public static void checkCopySource(Headers headers, ETag etag, Instant lastModified)
      throws IntegrityException {
    var conditions = new Conditions(ConditionTable.COPY_SOURCE, HeaderIndex.of(headers::forEach));
    Optional<String> unmodified = conditions.evaluateForRead(etag, lastModified);
    if (unmodified.isPresent()) {
      throw conditions.failed(unmodified.get());
    }
  }

  /**
   * Checks an AbortMultipartUpload, which has a condition only in directory buckets.
   *
   * @throws IntegrityException 501 for that condition
   */
  public static void checkAbort(Headers headers) throws IntegrityException {
    var unused = new Conditions(ConditionTable.ABORT, HeaderIndex.of(headers::forEach));
  }
}

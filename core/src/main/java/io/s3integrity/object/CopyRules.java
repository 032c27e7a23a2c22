package io.s3integrity.object;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.http.Headers;
import io.s3integrity.internal.RangeHeader;
import io.s3integrity.internal.S3Limits;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.HeaderValues;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.verify.Expectations;
import java.util.Optional;

/**
 * What CopyObject and UploadPartCopy read and compute. Pass the headers of {@link
 * Headers#ofRequest}, since a presigned URL can have the range in its query.
 */
public final class CopyRules {
  private static final String SOURCE_RANGE = "x-amz-copy-source-range";

  private CopyRules() {}

  /**
   * Returns the algorithm of a CopyObject's destination: the requested one, else the source's, else
   * CRC64NVME. Compute it and the MD5 over the copied bytes, since a copy never has parts.
   *
   * @throws IntegrityException if the request names an unknown algorithm
   */
  public static ChecksumAlgorithm algorithm(Headers request, IntegrityRecord source)
      throws IntegrityException {
    return HeaderValues.algorithm(HeaderIndex.of(request::forEach), HeaderNames.CHECKSUM_ALGORITHM)
        .or(() -> source.checksum().map(Checksum::algorithm))
        .orElse(ChecksumAlgorithm.CRC64NVME);
  }

  /**
   * Returns what to check and compute over the bytes of a CopyObject. The source's size is among
   * the checks, with its checksum or else its ETag, and a mismatch has status 500. If your ETags
   * are no MD5s, read the source through {@link CheckedRead#withOpaqueETags}, or add {@link
   * Expectations.Builder#withOpaqueETags}.
   *
   * @throws IntegrityException if the request names an unknown algorithm, or the source is above 5
   *     GiB
   */
  public static Expectations expectations(Headers request, IntegrityRecord source)
      throws IntegrityException {
    Expectations copy =
        Expectations.builder()
            .maxSize(S3Limits.MAX_UPLOAD_SIZE)
            .compute(algorithm(request, source))
            .build();
    copy.checkBounds(source.size());
    Expectations.Builder stored =
        StoredRun.whole(source, /* etagIsMd5= */ false).expectations().toBuilder();
    if (source.checksum().isEmpty()) {
      stored.storedETag(source.etag(), source.partSizes());
    }
    return copy.and(stored.build());
  }

  /**
   * Returns the bytes that an UploadPartCopy takes: its {@code x-amz-copy-source-range}, or all.
   * Read them through {@link CheckedRead}.
   *
   * @throws IntegrityException if the range is malformed or not within the source
   */
  public static ByteRange sourceRange(Headers request, IntegrityRecord source)
      throws IntegrityException {
    var headers = HeaderIndex.of(request::forEach);
    Optional<String> text = headers.get(SOURCE_RANGE);
    if (text.isEmpty()) {
      return new ByteRange(0, source.size());
    }
    Optional<RangeHeader> range =
        RangeHeader.parse(text.get())
            .filter(each -> each.first().isPresent() && each.last().isPresent());
    if (range.isEmpty()) {
      throw invalidRange(
          headers,
          "The x-amz-copy-source-range value must be of the form bytes=first-last where first and last are the zero-based offsets of the first and last bytes to copy");
    }
    if (range.get().first().orElseThrow() >= source.size()) {
      throw headers.invalidRequest(
          SOURCE_RANGE, "The specified copy range is invalid for the source object size");
    }
    if (range.get().last().orElseThrow() >= source.size()) {
      throw invalidRange(
          headers, "Range specified is not valid for source object of size: " + source.size());
    }
    return new ByteRange(range.get().offset(source.size()), range.get().length(source.size()));
  }

  private static InvalidHeaderException invalidRange(HeaderIndex headers, String message) {
    return headers.refuse(
        SOURCE_RANGE,
        S3Errors.invalidArgument(message, SOURCE_RANGE, headers.get(SOURCE_RANGE).orElseThrow()));
  }
}

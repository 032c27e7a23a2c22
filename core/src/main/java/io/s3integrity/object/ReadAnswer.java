package io.s3integrity.object;

import io.s3integrity.Checksum;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidRangeException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Headers;
import io.s3integrity.internal.ContentRange;
import io.s3integrity.internal.RangeHeader;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.HeaderValues;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * How to answer a GetObject or HeadObject, given the object's stored {@link IntegrityRecord}. It
 * evaluates the request's conditions, range and part number, and gives the ETag and checksum
 * headers. Immutable.
 *
 * <pre>{@code
 * var answer = ReadAnswer.of(record, lastModified, requestHeaders, Optional.empty());
 * // Send answer.status(), answer.headers() and the object's bytes in answer.range().
 * }</pre>
 *
 * <p>Add {@code Last-Modified} yourself, and any content type and metadata. Send no body for a
 * HEAD.
 */
public final class ReadAnswer {
  private static final String RANGE = "range";

  private final int status;
  private final ByteRange range;
  private final Map<String, String> headers = new LinkedHashMap<>();

  private ReadAnswer(int status, ByteRange range, IntegrityRecord object) {
    this.status = status;
    this.range = range;
    headers.put(HeaderNames.ETAG, object.etag().toQuoted());
    if (status != 304) {
      headers.put(HeaderNames.CONTENT_LENGTH, Long.toString(range.length()));
    }
    if (status == 206) {
      var sent = new ContentRange(range.offset(), range.length(), OptionalLong.of(object.size()));
      headers.put(HeaderNames.CONTENT_RANGE, sent.toString());
    }
  }

  /**
   * Decides the answer. A range whose {@code If-Range} names another version gets the whole object.
   *
   * <p>{@code If-Range} has to hold the ETag or exactly the date, so that a resumed download never
   * joins two versions. A date cannot tell two versions of one second apart. {@code If-Range} has
   * no effect on a part number. A partial response never has the whole object's checksum, since
   * clients compare that with the bytes that they get.
   *
   * @param request the headers of {@link Headers#ofRequest}
   * @param partNumber the {@code partNumber} query parameter, as sent
   * @throws IntegrityException 412 for a failed condition, 416 for a range or part that does not
   *     exist, or 400
   */
  public static ReadAnswer of(
      IntegrityRecord object, Instant lastModified, Headers request, Optional<String> partNumber)
      throws IntegrityException {
    var headers = HeaderIndex.of(request::forEach);
    if (partNumber.isPresent() && headers.has(RANGE)) {
      throw headers.invalidRequest(
          RANGE, "Cannot specify both Range header and partNumber query parameter");
    }
    var conditions = new Conditions(ConditionTable.READ, headers);
    if (conditions.evaluateForRead(object.etag(), lastModified).isPresent()) {
      return new ReadAnswer(304, new ByteRange(0, 0), object);
    }
    Optional<String> range =
        headers.get(RANGE).filter(unused -> conditions.allowsRange(object.etag(), lastModified));
    ReadAnswer answer =
        partNumber.isPresent()
            ? ofPart(object, HeaderValues.partNumber(partNumber.get()))
            : ofRange(object, range);
    if (headers.get(HeaderNames.CHECKSUM_MODE).filter("ENABLED"::equalsIgnoreCase).isPresent()) {
      answer.addChecksum(object, partNumber.isPresent());
    }
    return answer;
  }

  private static ReadAnswer ofPart(IntegrityRecord object, int number)
      throws InvalidRangeException {
    int count = Math.max(1, object.parts().size());
    if (number > count) {
      throw new InvalidRangeException(
          S3Error.of(416, "InvalidPartNumber", "The requested partnumber is not satisfiable")
              .with("PartNumberRequested", number)
              .with("ActualPartCount", count));
    }
    ByteRange range =
        object
            .part(number)
            .map(IntegrityRecord.Part::range)
            .orElse(new ByteRange(0, object.size()));
    ReadAnswer answer = ofSome(object, range);
    if (!object.parts().isEmpty()) {
      answer.headers.put(HeaderNames.PARTS_COUNT, Integer.toString(count));
    }
    return answer;
  }

  private static ReadAnswer ofRange(IntegrityRecord object, Optional<String> header)
      throws InvalidRangeException {
    Optional<RangeHeader> requested = header.flatMap(RangeHeader::parse);
    if (requested.isEmpty()) {
      return new ReadAnswer(200, new ByteRange(0, object.size()), object);
    }
    RangeHeader range = requested.get();
    long size = object.size();
    if (!range.isSatisfiable(size)) {
      throw new InvalidRangeException(
          S3Error.of(416, "InvalidRange", "The requested range is not satisfiable")
              .with("RangeRequested", header.orElseThrow())
              .with("ActualObjectSize", size));
    }
    return ofSome(object, new ByteRange(range.offset(size), range.length(size)));
  }

  private static ReadAnswer ofSome(IntegrityRecord object, ByteRange range) {
    // A 206 has to name some bytes, and an empty object has none.
    return new ReadAnswer(object.size() == 0 ? 200 : 206, range, object);
  }

  /** Clients compare a checksum with the bytes they get, so a piece never has the whole's. */
  private void addChecksum(IntegrityRecord object, boolean partRequested) {
    Optional<Checksum> value =
        range.length() == object.size() ? object.checksum() : Optional.empty();
    if (object.isComposite() && (partRequested || value.isEmpty())) {
      value =
          object.parts().stream()
              .filter(part -> part.range().equals(range))
              .findFirst()
              .flatMap(IntegrityRecord.Part::checksum);
    }
    value.ifPresent(
        checksum -> {
          headers.put(checksum.algorithm().headerName(), checksum.toString());
          headers.put(HeaderNames.CHECKSUM_TYPE, object.checksum().orElseThrow().type().name());
        });
  }

  /** Returns 200, 206 or 304. */
  public int status() {
    return status;
  }

  /** Returns the bytes to send in answer to a GET, which are none for a 304. */
  public ByteRange range() {
    return range;
  }

  /** Returns the ETag, length, range, part count and checksum headers, with lower-case names. */
  public Map<String, String> headers() {
    return Collections.unmodifiableMap(headers);
  }
}

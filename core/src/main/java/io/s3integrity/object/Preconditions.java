package io.s3integrity.object;

import io.s3integrity.ETag;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.PreconditionException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Headers;
import io.s3integrity.internal.header.EntityTags;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderValues;
import io.s3integrity.internal.header.S3Errors;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;

/**
 * {@code If-Match} and its relatives. {@link ReadAnswer} applies them to reads. Check a write
 * before its body, and again under the lock that commits it.
 */
public final class Preconditions {
  private static final String IF_MATCH = "If-Match";
  private static final String IF_NONE_MATCH = "If-None-Match";
  private static final String IF_MODIFIED_SINCE = "If-Modified-Since";
  private static final String IF_UNMODIFIED_SINCE = "If-Unmodified-Since";

  private final HeaderIndex headers;
  private final String prefix;

  private Preconditions(HeaderIndex headers, String prefix) {
    this.headers = headers;
    this.prefix = prefix;
  }

  /**
   * Checks a PutObject, for which S3 implements only {@code If-None-Match: *} or one {@code
   * If-Match}.
   *
   * @param current the ETag of the object that the key holds now
   * @throws IntegrityException 412, 404 for {@code If-Match} without an object, or 501
   */
  public static void checkPut(Headers headers, Optional<ETag> current) throws IntegrityException {
    var conditions = new Preconditions(new HeaderIndex(headers::forEach), "");
    Optional<String> match = conditions.value(IF_MATCH);
    Optional<String> noneMatch = conditions.value(IF_NONE_MATCH);
    if (match.isPresent() && noneMatch.isPresent()) {
      throw conditions.notImplemented(
          IF_MATCH,
          IF_MATCH + "," + IF_NONE_MATCH,
          "Multiple conditional request headers present in the request");
    }
    if (match.filter("*"::equals).isPresent()) {
      throw conditions.notImplemented(
          IF_MATCH, IF_MATCH, "We don't accept the provided value of If-Match header for this API");
    }
    if (noneMatch.filter(value -> !value.equals("*")).isPresent()) {
      throw conditions.notImplemented(
          IF_NONE_MATCH,
          IF_NONE_MATCH,
          "We don't accept the provided value of If-None-Match header for this API");
    }
    checkWrite(headers, current);
  }

  /**
   * Checks the destination of a CopyObject or CompleteMultipartUpload.
   *
   * @param current the ETag of the object that the key holds now
   * @throws IntegrityException 412, or 404 for {@code If-Match} without an object
   */
  public static void checkWrite(Headers headers, Optional<ETag> current) throws IntegrityException {
    var conditions = new Preconditions(new HeaderIndex(headers::forEach), "");
    if (conditions.value(IF_MATCH).isPresent()) {
      if (current.isEmpty()) {
        throw new PreconditionException(
            S3Error.of(404, "NoSuchKey", "The specified key does not exist."), IF_MATCH);
      }
      conditions.require(conditions.lists(IF_MATCH, current.get()), IF_MATCH);
    }
    conditions.require(
        current.isEmpty() || !conditions.lists(IF_NONE_MATCH, current.get()), IF_NONE_MATCH);
  }

  /**
   * Checks the {@code x-amz-copy-source-if-*} headers against the source of a copy.
   *
   * @throws IntegrityException 412
   */
  public static void checkCopySource(Headers headers, ETag etag, Instant lastModified)
      throws IntegrityException {
    var conditions = new Preconditions(new HeaderIndex(headers::forEach), "x-amz-copy-source-");
    Optional<String> unmodified = conditions.evaluate(etag, lastModified);
    if (unmodified.isPresent()) {
      conditions.require(false, unmodified.get());
    }
  }

  /** Throws for a 412, and tells whether the answer is a 304. */
  static boolean isNotModified(HeaderIndex headers, ETag etag, Instant lastModified)
      throws PreconditionException {
    return new Preconditions(headers, "").evaluate(etag, lastModified).isPresent();
  }

  /** Follows RFC 9110 13.2.2, and returns the condition by which the object is "not modified". */
  private Optional<String> evaluate(ETag etag, Instant lastModified) throws PreconditionException {
    Instant modified = lastModified.truncatedTo(ChronoUnit.SECONDS);
    if (value(IF_MATCH).isPresent()) {
      require(lists(IF_MATCH, etag), IF_MATCH);
    } else {
      require(date(IF_UNMODIFIED_SINCE).filter(modified::isAfter).isEmpty(), IF_UNMODIFIED_SINCE);
    }
    if (value(IF_NONE_MATCH).isPresent()) {
      return lists(IF_NONE_MATCH, etag) ? Optional.of(IF_NONE_MATCH) : Optional.empty();
    }
    return date(IF_MODIFIED_SINCE)
        .filter(since -> !modified.isAfter(since))
        .map(since -> IF_MODIFIED_SINCE);
  }

  private boolean lists(String condition, ETag etag) {
    return value(condition)
        .filter(
            value ->
                new EntityTags(value).matches(etag.toString(), condition.equals(IF_NONE_MATCH)))
        .isPresent();
  }

  private Optional<Instant> date(String condition) {
    return value(condition).flatMap(HeaderValues::httpDate);
  }

  private Optional<String> value(String condition) {
    return headers.get(headerName(condition));
  }

  private String headerName(String condition) {
    return prefix + condition.toLowerCase(Locale.ROOT);
  }

  private void require(boolean holds, String condition) throws PreconditionException {
    if (!holds) {
      throw new PreconditionException(
          S3Error.of(
                  412,
                  "PreconditionFailed",
                  "At least one of the pre-conditions you specified did not hold")
              .with("Condition", prefix + condition),
          prefix + condition);
    }
  }

  private InvalidHeaderException notImplemented(String condition, String reported, String why) {
    return headers.refuse(
        headerName(condition), S3Errors.notImplemented(reported).with("additionalMessage", why));
  }
}

package io.s3integrity.object;

import io.s3integrity.ETag;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.PreconditionException;
import io.s3integrity.error.S3Error;
import io.s3integrity.internal.EntityTag;
import io.s3integrity.internal.EntityTags;
import io.s3integrity.internal.HttpDate;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.S3Errors;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;

/** Those conditions of a request that its operation evaluates. Immutable. */
final class Conditions {
  static final String IF_MATCH = "If-Match";
  private static final String IF_NONE_MATCH = "If-None-Match";
  private static final String IF_MODIFIED_SINCE = "If-Modified-Since";
  private static final String IF_UNMODIFIED_SINCE = "If-Unmodified-Since";
  private static final String IF_RANGE = "If-Range";
  static final String DIRECTORY_BUCKET_PREFIX = "x-amz-if-match-";

  private final ConditionTable operation;
  private final HeaderIndex headers;
  private final Instant now = Instant.now();
  private final Optional<EntityTags> match;
  private final Optional<EntityTags> noneMatch;
  private final Optional<Instant> unmodifiedSince;
  private final Optional<Instant> modifiedSince;

  /** Reads the headers, and refuses those that the operation does not implement. */
  Conditions(ConditionTable operation, HeaderIndex headers) throws InvalidHeaderException {
    this.operation = operation;
    this.headers = headers;
    if (value(IF_MATCH).isPresent()
        && value(IF_NONE_MATCH).isPresent()
        && operation.refuses(Condition.BOTH_MATCHES)) {
      throw headers.refuse(
          headerName(IF_MATCH),
          S3Errors.notImplemented(IF_MATCH + "," + IF_NONE_MATCH)
              .with(
                  "additionalMessage",
                  "Multiple conditional request headers present in the request"));
    }
    match = tags(IF_MATCH, Condition.MATCH_TAG, Condition.MATCH_ANY);
    noneMatch = tags(IF_NONE_MATCH, Condition.NONE_MATCH_TAG, Condition.NONE_MATCH_ANY);
    // RFC 9110 13.1: an entity tag takes the place of the date that goes with it.
    unmodifiedSince =
        match.isPresent()
            ? Optional.empty()
            : date(IF_UNMODIFIED_SINCE, Condition.UNMODIFIED_SINCE);
    modifiedSince =
        noneMatch.isPresent()
            ? Optional.empty()
            : date(IF_MODIFIED_SINCE, Condition.MODIFIED_SINCE);
    for (String name : headers.names()) {
      if (name.startsWith(DIRECTORY_BUCKET_PREFIX)
          && operation.refuses(Condition.DIRECTORY_BUCKET)) {
        throw headers.refuse(name, S3Errors.notImplemented(name));
      }
    }
  }

  private Optional<EntityTags> tags(String name, Condition withTags, Condition withAny)
      throws InvalidHeaderException {
    Optional<EntityTags> tags = value(name).map(EntityTags::parse);
    boolean isQuotedStar = tags.filter(EntityTags::isQuotedStar).isPresent();
    if (isQuotedStar && operation.isOfRead()) {
      return Optional.of(EntityTags.parse("*"));
    }
    Condition condition = tags.filter(EntityTags::isAny).isPresent() ? withAny : withTags;
    // Taken for a tag, it would let a write replace the object that its client meant to keep.
    boolean isMisleading =
        isQuotedStar && condition == Condition.NONE_MATCH_TAG && operation.evaluates(condition);
    if (tags.isPresent() && (isMisleading || operation.refuses(condition))) {
      String why = "We don't accept the provided value of " + name + " header for this API";
      throw headers.refuse(
          headerName(name), S3Errors.notImplemented(name).with("additionalMessage", why));
    }
    return tags.filter(unused -> operation.evaluates(condition));
  }

  private Optional<Instant> date(String name, Condition condition) {
    return value(name)
        .filter(unused -> operation.evaluates(condition))
        .flatMap(text -> HttpDate.parse(text, now));
  }

  boolean isEmpty() {
    return match.isEmpty()
        && noneMatch.isEmpty()
        && unmodifiedSince.isEmpty()
        && modifiedSince.isEmpty();
  }

  boolean hasMatch() {
    return match.isPresent();
  }

  /** Throws unless {@code If-Match} holds when its whole value is taken for one tag. */
  void requireMatchAsOneTag(ETag etag) throws PreconditionException {
    if (match.filter(tags -> !tags.isAny()).isPresent()
        && !EntityTag.parse(value(IF_MATCH).orElseThrow()).stronglyMatches(etag.toString())) {
      throw failed(IF_MATCH);
    }
  }

  /** Throws unless a write may replace this object. Without a date, only the tags are compared. */
  void requireForWrite(ETag etag, Optional<Instant> lastModified) throws PreconditionException {
    requireMatch(etag);
    if (lastModified.isPresent()) {
      requireUnmodified(lastModified.get().truncatedTo(ChronoUnit.SECONDS));
    }
    if (isExcluded(etag)) {
      throw failed(IF_NONE_MATCH);
    }
  }

  /** Follows RFC 9110 13.2.2, and returns the condition by which the object is "not modified". */
  Optional<String> evaluateForRead(ETag etag, Instant lastModified) throws PreconditionException {
    Instant modified = lastModified.truncatedTo(ChronoUnit.SECONDS);
    requireMatch(etag);
    requireUnmodified(modified);
    if (isExcluded(etag)) {
      return Optional.of(IF_NONE_MATCH);
    }
    // S3 ignores a date in the future. The object's own is none, whichever node's clock gave it.
    return modifiedSince
        .filter(since -> since.equals(modified) || (since.isAfter(modified) && !since.isAfter(now)))
        .map(since -> IF_MODIFIED_SINCE);
  }

  /** Tells whether {@code If-Range} is absent or names this very version (RFC 9110 13.1.5). */
  boolean allowsRange(ETag etag, Instant lastModified) {
    Optional<Instant> modified = Optional.of(lastModified.truncatedTo(ChronoUnit.SECONDS));
    return value(IF_RANGE)
        .filter(unused -> operation.evaluates(Condition.IF_RANGE))
        .map(
            text ->
                EntityTag.parse(text).stronglyMatches(etag.toString())
                    || HttpDate.parse(text, now).equals(modified))
        .orElse(true);
  }

  PreconditionException failed(String name) {
    return new PreconditionException(
        S3Error.of(
                412,
                "PreconditionFailed",
                "At least one of the pre-conditions you specified did not hold")
            .with("Condition", prefixed(name)),
        prefixed(name));
  }

  private void requireMatch(ETag etag) throws PreconditionException {
    if (match.filter(tags -> !tags.stronglyMatch(etag.toString())).isPresent()) {
      throw failed(IF_MATCH);
    }
  }

  private void requireUnmodified(Instant modified) throws PreconditionException {
    if (unmodifiedSince.filter(modified::isAfter).isPresent()) {
      throw failed(IF_UNMODIFIED_SINCE);
    }
  }

  private boolean isExcluded(ETag etag) {
    return noneMatch.filter(tags -> tags.weaklyMatch(etag.toString())).isPresent();
  }

  private Optional<String> value(String name) {
    return headers.get(headerName(name));
  }

  private String headerName(String name) {
    return prefixed(name).toLowerCase(Locale.ROOT);
  }

  private String prefixed(String name) {
    return operation == ConditionTable.COPY_SOURCE ? "x-amz-copy-source-" + name : name;
  }
}

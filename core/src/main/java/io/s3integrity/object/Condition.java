package io.s3integrity.object;

/** What a request can make itself depend on. */
enum Condition {
  /** {@code If-Match} with entity tags. */
  MATCH_TAG,
  /** {@code If-Match: *}. */
  MATCH_ANY,
  /** {@code If-None-Match} with entity tags. */
  NONE_MATCH_TAG,
  /** {@code If-None-Match: *}. */
  NONE_MATCH_ANY,
  /** {@code If-Match} and {@code If-None-Match} in one request. */
  BOTH_MATCHES,
  UNMODIFIED_SINCE,
  MODIFIED_SINCE,
  IF_RANGE,
  /** The {@code x-amz-if-match-*} headers, which only directory buckets take. */
  DIRECTORY_BUCKET
}

package io.s3integrity.testkit;

/**
 * Damage to a request's own signature. The body is right, so only a server that authenticates can
 * tell. That is why these are not among {@link Damage}'s values, which every server has to refuse.
 */
public enum Forgery implements Capability {
  /** The {@code Authorization} header has a real access key, and the signature of other text. */
  MADE_UP_SIGNATURE,
  /** A presigned URL has a real access key, and the signature of other text. */
  MADE_UP_URL_SIGNATURE,
  /** An {@code x-amz-*} header is added that the {@code Authorization} header does not sign. */
  UNSIGNED_HEADER,
  /** An {@code x-amz-*} header is added that a presigned URL does not sign. */
  UNSIGNED_HEADER_WITH_URL,
  /** A presigned URL expired an hour ago. */
  EXPIRED_URL
}

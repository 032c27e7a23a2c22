package io.s3integrity.verify;

/** A comparison that a payload has passed. */
public enum Check {
  /** The size equals the declared one. */
  SIZE,
  /** The size is within a minimum or maximum. */
  SIZE_BOUNDS,
  /** The SHA-256 equals {@code x-amz-content-sha256}. */
  CONTENT_SHA256,
  /** The MD5 equals {@code Content-MD5}. */
  CONTENT_MD5,
  /** The ETag equals the one that came with a download. */
  ETAG,
  /** A checksum equals the one declared before the payload. */
  CHECKSUM,
  /** A checksum equals the one that arrived after the payload. */
  TRAILING_CHECKSUM
}

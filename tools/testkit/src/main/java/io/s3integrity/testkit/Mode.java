package io.s3integrity.testkit;

/** A way of sending a body, as {@code x-amz-content-sha256} selects it. */
public enum Mode implements Capability {
  /** A plain body with its SHA-256. */
  SHA256,
  /** A plain body without a hash. */
  UNSIGNED,
  /** Chunks without signatures, and an optional trailer. */
  STREAMING_UNSIGNED_TRAILER,
  /** Chunks with SigV4 signatures. */
  STREAMING_HMAC,
  /** Chunks and a trailer with SigV4 signatures. */
  STREAMING_HMAC_TRAILER,
  /** Chunks with SigV4a signatures. */
  STREAMING_ECDSA,
  /** Chunks and a trailer with SigV4a signatures. */
  STREAMING_ECDSA_TRAILER
}

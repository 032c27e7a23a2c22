package io.s3integrity.testkit;

/** What the contract asks of a server besides modes, algorithms and refusals. */
public enum Feature implements Capability {
  /** Multipart uploads. */
  MULTIPART,
  /** Multipart uploads of the type {@code FULL_OBJECT}. */
  FULL_OBJECT_MULTIPART,
  /** Returning an object's checksum under {@code x-amz-checksum-mode: ENABLED}. */
  STORED_CHECKSUMS,
  /** ETags that are MD5s. */
  MD5_ETAGS,
  /** S3's own status and code for each refusal. Without it, any 4xx will do. */
  S3_ERROR_CODES
}

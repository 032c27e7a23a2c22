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
  S3_ERROR_CODES,
  /** HeadObject. */
  HEAD_OBJECT,
  /** ListParts. */
  LIST_PARTS,
  /** GetObjectAttributes. */
  OBJECT_ATTRIBUTES,
  /** Reads with a {@code Range} header. */
  RANGES,
  /** Reads with a {@code partNumber}. */
  PART_READS,
  /** CopyObject. */
  COPIES,
  /** UploadPartCopy. */
  PART_COPIES,
  /** Conditions on a read, or on the source of a copy. */
  CONDITIONAL_READS,
  /** {@code If-Match} and {@code If-None-Match} on a write. */
  CONDITIONAL_WRITES,
  /** Answering a repeated CompleteMultipartUpload as the first. */
  REPEATED_COMPLETE,
  /** DeleteObjects. */
  DELETE_OBJECTS,
  /** Keeping the older object when an upload's connection ends in its body. */
  CUT_OFF_UPLOADS,
  /** POST forms. */
  FORMS
}

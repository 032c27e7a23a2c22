package io.s3integrity.download;

/** Why an ETag or checksum in a response could not be compared with the body. */
public enum Unchecked {
  /** It describes the whole object, and the body is a range or a part. */
  PARTIAL_CONTENT,
  /** It is a multipart ETag or a composite checksum, and the part sizes were not given. */
  NEEDS_PART_SIZES,
  /** It is the ETag of an object under SSE-KMS or SSE-C, which is not an MD5. */
  ENCRYPTED,
  /** It is an ETag in another form than S3's, or from a directory bucket. */
  OPAQUE,
  /** It is a checksum of an algorithm that this release does not know. */
  UNKNOWN_ALGORITHM
}

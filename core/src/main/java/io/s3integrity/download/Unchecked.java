package io.s3integrity.download;

/** Why an ETag or checksum in a response could not be compared with the body. */
public enum Unchecked {
  /** It describes the whole object, and the body is a range or a part. */
  PARTIAL_CONTENT,
  /** It is a multipart ETag or a composite checksum, and its parts' sizes were not given. */
  NEEDS_PART_SIZES,
  /** It is the ETag of an object under SSE-KMS, SSE-C or the like, which is not an MD5. */
  ENCRYPTED,
  /** It is an ETag that is no MD5 in its form or its store, or a checksum in no known form. */
  OPAQUE,
  /** It is a checksum of an algorithm that this release does not know. */
  UNKNOWN_ALGORITHM,
  /** It describes the stored bytes, and a proxy or the store has compressed or unzipped them. */
  TRANSFORMED
}

package io.s3integrity.testkit;

/** One fault in an upload. All else is right, signatures included, so only one check reveals it. */
public enum Damage implements Capability {
  /** A payload byte changes after hashing and signing, so every digest and signature reveals it. */
  CHANGED_BYTE,
  /** {@code x-amz-content-sha256} is the hash of other content. */
  WRONG_SHA256,
  /** {@code Content-MD5} is the MD5 of other content. */
  WRONG_CONTENT_MD5,
  /** {@code Content-MD5} is not base64 of 16 bytes. */
  MALFORMED_CONTENT_MD5,
  /** The checksum header is that of other content. */
  WRONG_CHECKSUM,
  /** The checksum header has the wrong length. */
  MALFORMED_CHECKSUM,
  /** The trailing checksum is that of other content. */
  WRONG_TRAILER,
  /** The announced trailer does not come. */
  MISSING_TRAILER,
  /** The signature of the first data chunk is wrong. */
  WRONG_FIRST_CHUNK_SIGNATURE,
  /** The signature of the empty chunk at the end is wrong. */
  WRONG_LAST_CHUNK_SIGNATURE,
  /** The trailer's signature is wrong. */
  WRONG_TRAILER_SIGNATURE,
  /** The body ends after its data chunks. */
  MISSING_LAST_CHUNK,
  /** The decoded length is one more than the payload has. */
  DECODED_LENGTH_TOO_LONG,
  /** The decoded length is one less than the payload has. */
  DECODED_LENGTH_TOO_SHORT
}

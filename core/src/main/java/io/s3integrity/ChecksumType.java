package io.s3integrity;

/**
 * What a checksum was computed over: all of the bytes, or the checksums of a multipart upload's
 * parts.
 */
public enum ChecksumType {
  /** The content itself. Every single-part upload has this type. */
  FULL_OBJECT,
  /** The checksums of the parts of a multipart upload, in order. */
  COMPOSITE
}

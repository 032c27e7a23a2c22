package io.s3integrity;

/** What a checksum was computed over. */
public enum ChecksumType {
  /** The content itself. Every single-part upload has this type. */
  FULL_OBJECT,
  /** The checksums of the parts of a multipart upload, in order. */
  COMPOSITE
}

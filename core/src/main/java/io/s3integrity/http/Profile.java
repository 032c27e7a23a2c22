package io.s3integrity.http;

/** How closely requests are held to what S3 accepts. Neither profile skips a check. */
public enum Profile {
  /** Answers as S3 does. */
  STRICT,

  /**
   * Also accepts what real clients send where integrity loses nothing: chunks under 8192 bytes, no
   * decoded length, no {@code x-amz-content-sha256}, a plain body in HTTP chunking (with a checksum
   * in HTTP trailers, too), a {@code content-md5} trailer, the SDK algorithm MD5 with only {@code
   * Content-MD5}, one algorithm both as header and as trailer, a call such as PutBucketCors without
   * a digest, the {@code Content-MD5} of no bytes on UploadPartCopy, and a list of ETags in the
   * {@code If-Match} of a put, copy or delete.
   */
  COMPATIBLE
}

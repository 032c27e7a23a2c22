package io.s3integrity.http;

/**
 * How closely requests are held to what S3 accepts. The profiles differ in the forms of request
 * that they take, and both check a request that they take in the same way.
 */
public enum Profile {
  /** Answers as S3 does. */
  STRICT,

  /**
   * Also accepts these requests, which real clients send and which weaken no check. What {@link
   * #STRICT} answers is in parentheses.
   *
   * <ul>
   *   <li>aws-chunked with chunks of under 8192 bytes before the last (403 InvalidChunkSizeError)
   *   <li>aws-chunked without {@code x-amz-decoded-content-length} (411 MissingContentLength)
   *   <li>SigV4 without {@code x-amz-content-sha256}, unless the request is authenticated (400
   *       InvalidRequest)
   *   <li>A plain body with {@code Transfer-Encoding: chunked} (501 NotImplemented)
   *   <li>A plain body without a length over HTTP/2, in the Netty handler and the servlet filter
   *       (411 MissingContentLength)
   *   <li>A plain body whose checksum is announced for HTTP's own trailers (400
   *       MalformedTrailerError)
   *   <li>A {@code content-md5} trailer (400 InvalidRequest)
   *   <li>{@code x-amz-sdk-checksum-algorithm: MD5} with only {@code Content-MD5} (400
   *       InvalidRequest)
   *   <li>One algorithm both as a header and as an announced trailer (400 InvalidRequest)
   *   <li>A call such as PutBucketCors without a digest (400 InvalidRequest)
   *   <li>UploadPartCopy with the {@code Content-MD5} of no bytes (400 InvalidArgument)
   *   <li>A list of ETags in the {@code If-Match} of a put, a copy or a delete (412
   *       PreconditionFailed, since S3 compares the whole value)
   *   <li>Through a gate, a copy onto itself that only asks for another checksum (400
   *       InvalidRequest)
   *   <li>Through a gate, a new bucket with a name that Amazon has reserved (400 InvalidBucketName)
   * </ul>
   */
  COMPATIBLE
}

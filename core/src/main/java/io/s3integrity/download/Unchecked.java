package io.s3integrity.download;

/** Why an ETag or checksum in a response could not be compared with the body. */
public enum Unchecked {
  /** It describes the whole object, and the body is a range or a part. */
  PARTIAL_CONTENT,
  /**
   * It is a multipart ETag or a composite checksum, and its parts' sizes were not given, or are
   * those of another number of parts.
   */
  NEEDS_PART_SIZES,
  /** It is no MD5, as the ETag of an object under SSE-KMS, SSE-C or {@code x-goog-encryption-*}. */
  ENCRYPTED,
  /**
   * It is an ETag that is no MD5 in its form or its store, or a checksum in no known form.
   *
   * <p>Such an ETag is weak or not in S3's form. Or it is of a directory bucket, a Swift large
   * object or a composed Cloud Storage object, or comes with an {@code x-*-object-type} that is not
   * {@code Normal}.
   */
  OPAQUE,
  /** It is a checksum of an algorithm that this release does not know. */
  UNKNOWN_ALGORITHM,
  /**
   * It describes the stored bytes, and a proxy or the store has compressed or unzipped them.
   *
   * <p>No digest is then compared, since proxies pass them all on unchanged. An object that is
   * stored and sent as gzip is checked as usual. A changed body looks like damage unless its
   * response has one of these signs:
   *
   * <ul>
   *   <li>A {@code Content-Encoding}, and an ETag that is weak or ends in that coding, as in {@code
   *       -gzip}
   *   <li>A weak ETag and a {@code Transfer-Encoding}, which is what nginx leaves when it unzips
   *   <li>A {@code Content-Encoding} that differs from {@code x-goog-stored-content-encoding}
   *   <li>{@code x-guploader-response-body-transformations: gunzipped}, or {@code Warning: 214}
   * </ul>
   */
  TRANSFORMED
}

package io.s3integrity.http;

import io.s3integrity.internal.header.HeaderIndex;
import java.util.Optional;

/**
 * Which of S3's calls a request is, with calls that have the same rules for their bodies grouped
 * together. Many calls are a PUT, so store a body as an object only for {@link #PUT_OBJECT}, and as
 * a part only for {@link #UPLOAD_PART}. A CreateBucket can count as PutObject, as {@link #of}
 * explains, so a server in path style routes by {@link #callName} first.
 */
public enum Operation {
  /** PutObject. */
  PUT_OBJECT,
  /** UploadPart. */
  UPLOAD_PART,
  /** CompleteMultipartUpload, whose checksum header describes the object and not the body. */
  COMPLETE_MULTIPART_UPLOAD,
  /** DeleteObjects, which is refused without a digest. */
  DELETE_OBJECTS,
  /**
   * The calls whose API model requires a digest, such as PutBucketCors and PutObjectTagging. Only
   * the strict profile refuses them without one.
   */
  PUT_CONFIGURATION,
  /** Any GET or HEAD. Its digests are not compared. */
  READ,
  /**
   * Anything else, such as CopyObject or a call that is not known. Whatever digests it declares are
   * checked.
   */
  OTHER;

  /**
   * Tells which operation a request is, in path or virtual-hosted style. {@code PUT /name} is
   * CreateBucket in one style and PutObject in the other; it counts as PutObject if it has a length
   * or a transfer encoding, so that no object goes unchecked.
   *
   * <p>Only a known upload is one. A PUT with an unknown query parameter that has no value is
   * {@link #OTHER}, since that may name a call that S3 has gained since. So is an append, and a PUT
   * whose query has a condition that {@link Headers#ofRequest} has not added to its headers.
   *
   * <p>A part needs both {@code partNumber} and {@code uploadId}. A parameter that selects one of
   * S3's calls, such as {@code acl} or {@code versionId}, makes a PUT no upload even if it has a
   * value. Other parameters with a value, such as {@code tier=cold}, are ignored as S3 ignores
   * them. So is any name that starts with {@code x-}, such as {@code x-id}, except those of copies,
   * conditions and appends.
   *
   * @param target the path and query as on the request line
   */
  public static Operation of(String method, String target, Headers headers) {
    return new CallLookup(method, new ParsedTarget(target), HeaderIndex.of(headers::forEach))
        .operation();
  }

  /**
   * Returns the name that S3's API reference gives a request, such as {@code CopyObject}, for a
   * host to route by. It is empty if the call is not known, or its query may select another. It is
   * also empty for an append, and if the query has a condition or a copy's range that {@link
   * Headers#ofRequest} has not added to the headers.
   *
   * @param target the path and query in path style. For a virtual-hosted request, put a slash and
   *     the bucket before it
   */
  public static Optional<String> callName(String method, String target, Headers headers) {
    return new CallLookup(method, new ParsedTarget(target), HeaderIndex.of(headers::forEach))
        .name();
  }

  /** Tells whether the body is the content of an object or part. */
  public boolean isUpload() {
    return this == PUT_OBJECT || this == UPLOAD_PART;
  }

  /** Tells whether a request without {@code Content-MD5} or a checksum is refused. */
  public boolean requiresDigest(Profile profile) {
    return this == DELETE_OBJECTS || (this == PUT_CONFIGURATION && profile == Profile.STRICT);
  }
}

package io.s3integrity.http;

import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import java.util.Set;

/** S3's operations, grouped by the rules that apply to their bodies. */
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
  /** Anything else, such as CopyObject. Whatever digests it declares are checked. */
  OTHER;

  private static final Set<String> DIGEST_REQUIRED =
      Set.of(
          "acl",
          "cors",
          "encryption",
          "legal-hold",
          "lifecycle",
          "logging",
          "metadataConfiguration",
          "metadataInventoryTable",
          "metadataJournalTable",
          "metadataTable",
          "notification",
          "object-lock",
          "ownershipControls",
          "policy",
          "publicAccessBlock",
          "replication",
          "requestPayment",
          "retention",
          "tagging",
          "versioning",
          "website");
  private static final Set<String> OTHER_SUBRESOURCES =
      Set.of(
          "abac",
          "accelerate",
          "analytics",
          "intelligent-tiering",
          "inventory",
          "metrics",
          "renameObject");

  /**
   * Tells which operation a request is, in path or virtual-hosted style. {@code PUT /name} is
   * CreateBucket in one style and PutObject in the other; it counts as PutObject if it has a length
   * or a transfer encoding, so that no object goes unchecked.
   *
   * @param target the path and query as on the request line
   */
  public static Operation of(String method, String target, Headers headers) {
    return of(method, target, new Query(target), new HeaderIndex(headers::forEach));
  }

  static Operation of(String method, String target, Query query, HeaderIndex headers) {
    return switch (method) {
      case "GET", "HEAD" -> READ;
      case "POST" -> ofPost(query);
      case "PUT" -> ofPut(target, query, headers);
      default -> OTHER;
    };
  }

  private static Operation ofPost(Query query) {
    if (query.has("uploadId")) {
      return COMPLETE_MULTIPART_UPLOAD;
    }
    if (query.has("delete")) {
      return DELETE_OBJECTS;
    }
    return query.hasAny(DIGEST_REQUIRED) ? PUT_CONFIGURATION : OTHER;
  }

  private static Operation ofPut(String target, Query query, HeaderIndex headers) {
    if (query.hasAny(DIGEST_REQUIRED)) {
      return PUT_CONFIGURATION;
    }
    if (query.hasAny(OTHER_SUBRESOURCES) || headers.has("x-amz-copy-source")) {
      return OTHER;
    }
    if (query.has("uploadId")) {
      return UPLOAD_PART;
    }
    String path = target.split("\\?", 2)[0];
    int secondSlash = path.indexOf('/', 1);
    boolean mayBeBucket = secondSlash < 0 || secondSlash == path.length() - 1;
    boolean hasBody =
        headers.has(HeaderNames.CONTENT_LENGTH) || headers.has(HeaderNames.TRANSFER_ENCODING);
    return path.equals("/") || (mayBeBucket && !hasBody) ? OTHER : PUT_OBJECT;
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

package io.s3integrity.http;

import static java.util.stream.Collectors.groupingBy;

import io.s3integrity.internal.Text;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The calls of S3's API, as the AWS SDK for Java 2.59.7 sends them. */
final class KnownCalls {
  /**
   * One call.
   *
   * @param selectors the query parameters that select it, and the copy source if it takes one
   */
  record Row(
      String method,
      ParsedTarget.Scope scope,
      Set<String> selectors,
      String name,
      Operation operation) {}

  /**
   * Method, scope, selectors, name, and the rules if there are any. The first row that fits counts.
   */
  private static final String TABLE =
      """
      PUT    OBJECT  acl                        PutObjectAcl PUT_CONFIGURATION
      PUT    OBJECT  encryption                 UpdateObjectEncryption PUT_CONFIGURATION
      PUT    OBJECT  legal-hold                 PutObjectLegalHold PUT_CONFIGURATION
      PUT    OBJECT  retention                  PutObjectRetention PUT_CONFIGURATION
      PUT    OBJECT  tagging                    PutObjectTagging PUT_CONFIGURATION
      PUT    BUCKET  acl                        PutBucketAcl PUT_CONFIGURATION
      PUT    BUCKET  cors                       PutBucketCors PUT_CONFIGURATION
      PUT    BUCKET  encryption                 PutBucketEncryption PUT_CONFIGURATION
      PUT    BUCKET  lifecycle                  PutBucketLifecycleConfiguration PUT_CONFIGURATION
      PUT    BUCKET  logging                    PutBucketLogging PUT_CONFIGURATION
      PUT    BUCKET  metadataAnnotationTable    UpdateBucketMetadataAnnotationTableConfiguration PUT_CONFIGURATION
      PUT    BUCKET  metadataInventoryTable     UpdateBucketMetadataInventoryTableConfiguration PUT_CONFIGURATION
      PUT    BUCKET  metadataJournalTable       UpdateBucketMetadataJournalTableConfiguration PUT_CONFIGURATION
      PUT    BUCKET  object-lock                PutObjectLockConfiguration PUT_CONFIGURATION
      PUT    BUCKET  ownershipControls          PutBucketOwnershipControls PUT_CONFIGURATION
      PUT    BUCKET  policy                     PutBucketPolicy PUT_CONFIGURATION
      PUT    BUCKET  publicAccessBlock          PutPublicAccessBlock PUT_CONFIGURATION
      PUT    BUCKET  replication                PutBucketReplication PUT_CONFIGURATION
      PUT    BUCKET  requestPayment             PutBucketRequestPayment PUT_CONFIGURATION
      PUT    BUCKET  tagging                    PutBucketTagging PUT_CONFIGURATION
      PUT    BUCKET  versioning                 PutBucketVersioning PUT_CONFIGURATION
      PUT    BUCKET  website                    PutBucketWebsite PUT_CONFIGURATION
      PUT    OBJECT  annotation&annotationName  PutObjectAnnotation
      PUT    OBJECT  renameObject               RenameObject
      PUT    BUCKET  abac                       PutBucketAbac
      PUT    BUCKET  accelerate                 PutBucketAccelerateConfiguration
      PUT    BUCKET  analytics&id               PutBucketAnalyticsConfiguration
      PUT    BUCKET  intelligent-tiering&id     PutBucketIntelligentTieringConfiguration
      PUT    BUCKET  inventory&id               PutBucketInventoryConfiguration
      PUT    BUCKET  metrics&id                 PutBucketMetricsConfiguration
      PUT    BUCKET  notification               PutBucketNotificationConfiguration
      PUT    OBJECT  uploadId&partNumber&x-amz-copy-source UploadPartCopy
      PUT    OBJECT  x-amz-copy-source          CopyObject
      PUT    OBJECT  uploadId&partNumber        UploadPart UPLOAD_PART
      PUT    OBJECT  -                          PutObject PUT_OBJECT
      PUT    BUCKET  -                          CreateBucket
      POST   OBJECT  uploadId                   CompleteMultipartUpload COMPLETE_MULTIPART_UPLOAD
      POST   BUCKET  delete                     DeleteObjects DELETE_OBJECTS
      POST   BUCKET  metadataConfiguration      CreateBucketMetadataConfiguration PUT_CONFIGURATION
      POST   BUCKET  metadataTable              CreateBucketMetadataTableConfiguration PUT_CONFIGURATION
      POST   OBJECT  restore                    RestoreObject
      POST   OBJECT  select&select-type         SelectObjectContent
      POST   OBJECT  uploads                    CreateMultipartUpload
      DELETE OBJECT  annotation&annotationName  DeleteObjectAnnotation
      DELETE OBJECT  tagging                    DeleteObjectTagging
      DELETE OBJECT  uploadId                   AbortMultipartUpload
      DELETE BUCKET  analytics&id               DeleteBucketAnalyticsConfiguration
      DELETE BUCKET  cors                       DeleteBucketCors
      DELETE BUCKET  encryption                 DeleteBucketEncryption
      DELETE BUCKET  intelligent-tiering&id     DeleteBucketIntelligentTieringConfiguration
      DELETE BUCKET  inventory&id               DeleteBucketInventoryConfiguration
      DELETE BUCKET  lifecycle                  DeleteBucketLifecycle
      DELETE BUCKET  metadataConfiguration      DeleteBucketMetadataConfiguration
      DELETE BUCKET  metadataTable              DeleteBucketMetadataTableConfiguration
      DELETE BUCKET  metrics&id                 DeleteBucketMetricsConfiguration
      DELETE BUCKET  ownershipControls          DeleteBucketOwnershipControls
      DELETE BUCKET  policy                     DeleteBucketPolicy
      DELETE BUCKET  publicAccessBlock          DeletePublicAccessBlock
      DELETE BUCKET  replication                DeleteBucketReplication
      DELETE BUCKET  tagging                    DeleteBucketTagging
      DELETE BUCKET  website                    DeleteBucketWebsite
      DELETE OBJECT  -                          DeleteObject
      DELETE BUCKET  -                          DeleteBucket
      GET    OBJECT  acl                        GetObjectAcl
      GET    OBJECT  annotation&annotationName  GetObjectAnnotation
      GET    OBJECT  annotation                 ListObjectAnnotations
      GET    OBJECT  attributes                 GetObjectAttributes
      GET    OBJECT  legal-hold                 GetObjectLegalHold
      GET    OBJECT  retention                  GetObjectRetention
      GET    OBJECT  tagging                    GetObjectTagging
      GET    OBJECT  torrent                    GetObjectTorrent
      GET    OBJECT  uploadId                   ListParts
      GET    BUCKET  abac                       GetBucketAbac
      GET    BUCKET  accelerate                 GetBucketAccelerateConfiguration
      GET    BUCKET  acl                        GetBucketAcl
      GET    BUCKET  analytics&id               GetBucketAnalyticsConfiguration
      GET    BUCKET  analytics                  ListBucketAnalyticsConfigurations
      GET    BUCKET  cors                       GetBucketCors
      GET    BUCKET  encryption                 GetBucketEncryption
      GET    BUCKET  intelligent-tiering&id     GetBucketIntelligentTieringConfiguration
      GET    BUCKET  intelligent-tiering        ListBucketIntelligentTieringConfigurations
      GET    BUCKET  inventory&id               GetBucketInventoryConfiguration
      GET    BUCKET  inventory                  ListBucketInventoryConfigurations
      GET    BUCKET  lifecycle                  GetBucketLifecycleConfiguration
      GET    BUCKET  list-type                  ListObjectsV2
      GET    BUCKET  location                   GetBucketLocation
      GET    BUCKET  logging                    GetBucketLogging
      GET    BUCKET  metadataConfiguration      GetBucketMetadataConfiguration
      GET    BUCKET  metadataTable              GetBucketMetadataTableConfiguration
      GET    BUCKET  metrics&id                 GetBucketMetricsConfiguration
      GET    BUCKET  metrics                    ListBucketMetricsConfigurations
      GET    BUCKET  notification               GetBucketNotificationConfiguration
      GET    BUCKET  object-lock                GetObjectLockConfiguration
      GET    BUCKET  ownershipControls          GetBucketOwnershipControls
      GET    BUCKET  policy                     GetBucketPolicy
      GET    BUCKET  policyStatus               GetBucketPolicyStatus
      GET    BUCKET  publicAccessBlock          GetPublicAccessBlock
      GET    BUCKET  replication                GetBucketReplication
      GET    BUCKET  requestPayment             GetBucketRequestPayment
      GET    BUCKET  session                    CreateSession
      GET    BUCKET  tagging                    GetBucketTagging
      GET    BUCKET  uploads                    ListMultipartUploads
      GET    BUCKET  versioning                 GetBucketVersioning
      GET    BUCKET  versions                   ListObjectVersions
      GET    BUCKET  website                    GetBucketWebsite
      GET    OBJECT  -                          GetObject
      GET    BUCKET  -                          ListObjects
      GET    SERVICE -                          ListBuckets
      HEAD   OBJECT  -                          HeadObject
      HEAD   BUCKET  -                          HeadBucket
      """;

  private static final Map<String, List<Row>> BY_METHOD =
      TABLE.lines().map(KnownCalls::parse).collect(groupingBy(Row::method));

  /** Not {@code id}, which only qualifies another selector, and which callers use for their own. */
  private static final Set<String> SELECTORS =
      BY_METHOD.values().stream()
          .flatMap(List::stream)
          .flatMap(row -> row.selectors().stream())
          .map(Text::lowerCase)
          .filter(name -> !name.equals("id"))
          .collect(Collectors.toUnmodifiableSet());

  private KnownCalls() {}

  /** Tells whether a parameter, in lower case, selects any of the calls. */
  static boolean isSelector(String name) {
    return SELECTORS.contains(name);
  }

  static List<Row> of(String method) {
    return BY_METHOD.getOrDefault(method, List.of());
  }

  private static Row parse(String line) {
    String[] cells = line.split(" +", -1);
    return new Row(
        cells[0],
        ParsedTarget.Scope.valueOf(cells[1]),
        cells[2].equals("-") ? Set.of() : Set.of(cells[2].split("&", -1)),
        cells[3],
        cells.length > 4 ? Operation.valueOf(cells[4]) : Operation.OTHER);
  }
}

package io.s3integrity.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.Lines;
import io.s3integrity.multipart.MultipartUpload;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OperationTest {
  private static final Headers EMPTY_BODY = Lines.headers("Content-Length: 0");
  private static final Headers COPY = Lines.headers("Content-Length: 0; x-amz-copy-source: b/j");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/b/k?annotation",
        "/b/k?%61nnotation&x-id=PutObject",
        "/b?metadataAnnotationTable",
        "/b/k?inventedNextYear",
        "/b/k?inventedNextYear=",
        "/b/k?inventedNextYear=1&inventedNextYear",
        "/b/k?ACL",
        "/b/k?ACL=1",
        "/b/k?annotation=a",
        "/b/k?annotationName=a",
        "/b/k?policy=a",
        "/b/k?uploadId=u",
        "/b/k?%zz",
        "/b/k?partNumber=1",
        "/b/k?versionId=1",
        "/b/k?If-Match=x",
        "/b/k?uploads",
        "/b/k?partNumber=1&uploadId=u&inventedNextYear",
        "/b/k?x-amz-copy-source=b%2Fj",
        "/b/k?X-Amz-Copy-Source=b%2Fj&partNumber=1&uploadId=u",
        "http://host/",
        "/?partNumber=1&uploadId=u"
      })
  void onlyAKnownUploadIsOne(String target) {
    assertThat(Operation.of("PUT", target, EMPTY_BODY).isUpload()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "&",
        "x-id=PutObject",
        "X-Amz-Signature=0&X-Amz-Security-Token=t&x-amz-meta-a=b",
        "x-trace=1&X-Other",
        "customer=7",
        "id=7&prefix=a",
        "AWSAccessKeyId=a&Expires=1&Signature=s",
        "content-type=a&content-md5=b",
        "Content-Type=a&Cache-Control=b"
      })
  void whatClientsAddToAnUploadLeavesItOne(String query) {
    assertThat(Operation.of("PUT", "/b/k?" + query, EMPTY_BODY)).isEqualTo(Operation.PUT_OBJECT);
    assertThat(Operation.of("PUT", "/b/k?partNumber=1&uploadId=u&" + query, EMPTY_BODY))
        .isEqualTo(Operation.UPLOAD_PART);
  }

  @Test
  void anUnknownParameterDoesNotLiftTheRulesOfAnotherCall() {
    assertThat(Operation.of("POST", "/b?delete&other", EMPTY_BODY))
        .isEqualTo(Operation.DELETE_OBJECTS);
    assertThat(Operation.of("PUT", "/b/k?other&tagging", EMPTY_BODY))
        .isEqualTo(Operation.PUT_CONFIGURATION);
  }

  @Test
  void aPartsPolicyMakesNoPartOfAnotherCall() throws IOException {
    for (MultipartUpload upload :
        List.of(
            MultipartUpload.withoutAlgorithm(),
            MultipartUpload.of(ChecksumAlgorithm.SHA256, ChecksumType.COMPOSITE))) {
      UploadPolicy policy = upload.partPolicy(UploadPolicy.compatible());
      String part = "/b/k?partNumber=1&uploadId=u";
      assertThat(
              List.of(
                  UploadRequest.parse("PUT", part, COPY, policy),
                  UploadRequest.parse("PUT", part + "&x-amz-copy-source=b/j", EMPTY_BODY, policy),
                  UploadRequest.parse("DELETE", "/b/k?uploadId=u", EMPTY_BODY, policy),
                  UploadRequest.parse("POST", "/b/k?uploadId=u", EMPTY_BODY, policy)))
          .noneMatch(request -> request.operation().isUpload());
    }
  }

  @Test
  void aHostCanNameItsOwnRoutesButMakesNoUploadOfACopy() throws IOException {
    UploadPolicy policy = UploadPolicy.compatible().withOperation(Operation.PUT_OBJECT);
    assertThat(UploadRequest.parse("POST", "/files?mine", EMPTY_BODY, policy).operation())
        .isEqualTo(Operation.PUT_OBJECT);
    assertThat(UploadRequest.parse("PUT", "/b/k", COPY, policy).operation())
        .isEqualTo(Operation.OTHER);
  }

  @Test
  void anAnnotationIsDecodedAndVerifiedAndStillNoUpload() throws IOException {
    var request =
        UploadRequest.parse(
            "PUT",
            "/b/k?annotation&annotationName=a",
            Lines.headers(
                "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER; x-amz-decoded-content-length: 5;"
                    + "x-amz-trailer: x-amz-checksum-crc32"),
            UploadPolicy.strict());
    String body = "5¦hello¦0¦x-amz-checksum-crc32:NhCmhg==¦¦";

    assertThat(request.operation()).isEqualTo(Operation.OTHER);
    assertThat(request.open(Bytes.stream(Bytes.wire(body)))).hasContent("hello");
    assertThatThrownBy(
            request.open(Bytes.stream(Bytes.wire(body.replace("hello", "jello"))))::readAllBytes)
        .hasMessageStartingWith("BadDigest");
  }

  @Test
  void strictAsksForADigestOnlyWhereTheApiModelDoes() throws IOException {
    UploadPolicy strict = UploadPolicy.strict();
    assertThat(UploadRequest.parse("PUT", "/b?notification", EMPTY_BODY, strict).operation())
        .isEqualTo(Operation.OTHER);
    assertThatThrownBy(
            () -> UploadRequest.parse("PUT", "/b?metadataAnnotationTable", EMPTY_BODY, strict))
        .hasMessageContaining("Content-MD5 OR");
  }

  @ParameterizedTest
  @CsvSource({
    "GET, /, ListBuckets",
    "PUT, /b/, CreateBucket",
    "GET, /b?prefix=a&max-keys=1, ListObjects",
    "GET, http://host/b?list-type=2, ListObjectsV2",
    "GET, /b?metrics, ListBucketMetricsConfigurations",
    "GET, /b?metrics&id=1, GetBucketMetricsConfiguration",
    "GET, /b/k?versionId=1&response-content-type=a, GetObject",
    "DELETE, /b%2Fk, DeleteObject",
    "PUT, /b/k?x-amz-copy-source=b/j&uploadId=u&partNumber=1, UploadPartCopy",
    "PUT, /b/k?annotation&annotationName=a, PutObjectAnnotation",
    "GET, /b/k?customer=7, GetObject",
    "GET, /b/k?download, GetObject",
    "GET, /b?list-type=2&metadata=true, ListObjectsV2",
    "GET, /b/k?cors,",
    "POST, /b/k?uploads&customer=7, CreateMultipartUpload",
    "DELETE, /b/k?customer=7, DeleteObject",
    "DELETE, /b/k?inventedNextYear,",
    "DELETE, /b/k?uploadId=u&tagging,",
    "DELETE, /b/k?cors,",
    "COPY, /b/k,"
  })
  void namesTheCallOfAPathStyleRequest(String method, String target, String name) {
    assertThat(Operation.callName(method, target, EMPTY_BODY).orElse(null)).isEqualTo(name);
  }
}

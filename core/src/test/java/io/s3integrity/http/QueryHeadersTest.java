package io.s3integrity.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.ETag;
import io.s3integrity.Lines;
import io.s3integrity.object.ByteRange;
import io.s3integrity.object.CopyRules;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.object.Preconditions;
import io.s3integrity.object.ReadAnswer;
import io.s3integrity.object.WriteConditions;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the library reads in a request's target. */
class QueryHeadersTest {
  private static final UploadPolicy POLICY = UploadPolicy.compatible();
  private static final Instant MODIFIED = Instant.parse("2020-01-01T00:00:00Z");
  private static final IntegrityRecord HELLO =
      IntegrityRecord.of(ETag.parse("5d41402abc4b2a76b9719d911017c592"), 5, Optional.empty());

  private static Headers read(String query, String sent) throws IOException {
    return Headers.ofRequest("/b/k?" + query, Lines.headers(sent));
  }

  @Test
  void conditionsAndRangesCountInTheQuery() throws IOException {
    var current = Optional.of(new WriteConditions.Current(HELLO.etag(), MODIFIED));
    var put = WriteConditions.ofPut(read("If-None-Match=%2A", ""), Profile.STRICT);
    Headers copy = read("x-amz-copy-source-range=bytes%3D1-2&X-Amz-Copy-Source-If-Match=x", "");
    Headers get = read("if-modified-since=Wed,+01+Jan+2020+00:00:00+GMT", "");

    assertThatThrownBy(() -> put.check("k", current)).hasMessageStartingWith("PreconditionFailed");
    assertThatThrownBy(() -> Preconditions.checkCopySource(copy, HELLO.etag(), MODIFIED))
        .hasMessageStartingWith("PreconditionFailed");
    assertThat(CopyRules.sourceRange(copy, HELLO)).isEqualTo(new ByteRange(1, 2));
    assertThat(ReadAnswer.of(HELLO, MODIFIED, get, Optional.empty()).status()).isEqualTo(304);
  }

  @ParameterizedTest
  @CsvSource({
    "PUT, If-Match=a, '', PutObject",
    "PUT, x-amz-if-match-size=1, '', PutObject",
    "GET, If-None-Match=a, '', GetObject",
    "DELETE, If-Match=a, '', DeleteObject",
    "POST, uploadId=u&If-None-Match=*, '', CompleteMultipartUpload",
    "POST, uploadId=u&x-amz-mp-object-size=5, '', CompleteMultipartUpload",
    "PUT, x-amz-metadata-directive=REPLACE, x-amz-copy-source: b/j, CopyObject",
    "PUT, x-amz-copy-source-if-match=a, x-amz-copy-source: b/j, CopyObject",
    "PUT, uploadId=u&partNumber=1&x-amz-copy-source=b/j&x-amz-copy-source-range=bytes=0-1, '', UploadPartCopy"
  })
  void aCallHasItsNameOnlyOnceItsQueryHasBeenRead(
      String method, String query, String sent, String name) throws IOException {
    assertThat(Operation.callName(method, "/b/k?" + query, Lines.headers(sent))).isEmpty();
    assertThat(Operation.callName(method, "/b/k?" + query, read(query, sent))).contains(name);
  }

  @ParameterizedTest
  @CsvSource({
    "If-Match=a, If-Match: b",
    "If-Match=a, If-Match: a; If-Match: b",
    "If-Match=a&if-match=b, ''",
    "If-Match=a&If-Match=b, If-Match: a",
    "x-amz-copy-source=b/j, x-amz-copy-source: b/other",
    "If-Match=a%0D%0Ab, ''",
    "If-Match=%zz, ''"
  })
  void twoValuesOrABrokenOneAreRefused(String query, String sent) {
    assertThatThrownBy(() -> read(query, sent)).hasMessageStartingWith("InvalidArgument");
    assertThat(Operation.callName("PUT", "/b/k?" + query, Lines.headers(sent))).isEmpty();
  }

  @Test
  void theQuerysMetadataCountsAndItsDigestsDoNot() throws IOException {
    List<String> lines = new ArrayList<>();
    read(
            "X-Amz-Meta-A=%C3%BC+1&x-amz-meta-b%2Bc=d%09e&x-amz-checksum-crc32=AAAAAA==&Expires=1&X-Amz-Signature=0",
            "x-amz-meta-a: sent; Host: h")
        .forEach((name, value) -> lines.add(name + "=" + value.strip()));
    assertThat(lines).containsExactly("Host=h", "x-amz-meta-a=Ã¼ 1", "x-amz-meta-b+c=d\te");
  }

  @Test
  void aPresignedUrlSignsTheHeadersInItsQueryAndNoOthers() throws IOException {
    String query = "X-Amz-SignedHeaders=host&X-Amz-Signature=0&x-amz-meta-a=b&If-Match=e";
    var upload =
        UploadRequest.parse("PUT", "/b/k?" + query, read(query, "Content-Length: 1"), POLICY);
    assertThat(upload.operation()).isEqualTo(Operation.PUT_OBJECT);
    assertThat(upload.headerCorrections())
        .containsEntry("if-match", Optional.of("e"))
        .doesNotContainKey("x-amz-meta-a");

    Headers more = read(query, "Content-Length: 1; x-amz-meta-c: d");
    assertThatThrownBy(() -> UploadRequest.parse("PUT", "/b/k?" + query, more, POLICY))
        .hasMessageStartingWith("AccessDenied");
  }

  @ParameterizedTest
  @CsvSource({
    "/b/a, /b/a",
    "/b//a, /b//a",
    "//a?x=%FF, //a",
    "http://host/b/a+b%20c%2540/../, /b/a+b c%40/../",
    "/b/%C3%BC, /b/ü",
    "/b/Ã¼, /b/ü",
    "/b/€, /b/€",
    "/b/%EF%BF%BD, /b/\uFFFD",
    "/b/%FF,",
    "/b/%C3,",
    "/b/%C0%AF,",
    "/b/%4,",
    "/b/%zz,"
  })
  void thePathIsDecodedOnceOrRefused(String target, String path) throws IOException {
    if (path == null) {
      assertThatThrownBy(() -> UploadRequest.pathOf(target)).hasMessageStartingWith("InvalidURI");
    } else {
      assertThat(UploadRequest.pathOf(target)).isEqualTo(path);
    }
  }
}

package io.s3integrity.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.http.UploadPolicy;
import io.s3integrity.testing.Client;
import java.io.IOException;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CopyTest extends Served {
  private static final String HELLO_ETAG = '"' + DigestUtils.md5Hex("hello") + '"';
  private static final String FROM_K = "x-amz-copy-source: bucket/k";

  @BeforeEach
  void putSource() throws IOException {
    send("PUT /bucket/k", "hello");
  }

  @Test
  void aCopyKeepsOrReplacesMetadata() throws IOException {
    send("PUT /bucket/a%20b", "hello", "x-amz-meta-a: 1");
    Client.Response copied =
        call(
            "PUT /bucket/c", "x-amz-copy-source: /bucket/a%20b", "x-amz-checksum-algorithm: CRC32");
    assertThat(copied.value("ChecksumCRC32")).isEqualTo("NhCmhg==");
    assertThat(call("HEAD /bucket/c").headers()).containsEntry("x-amz-meta-a", "1");

    call(
        "PUT /bucket/c",
        "x-amz-copy-source: bucket/c",
        "x-amz-metadata-directive: REPLACE",
        "x-amz-meta-b: 2");
    assertThat(call("GET /bucket/c").headers())
        .containsEntry("x-amz-meta-b", "2")
        .containsEntry("etag", HELLO_ETAG)
        .doesNotContainKey("x-amz-meta-a");
  }

  @ParameterizedTest
  @CsvSource({"bucket/a+b, space", "bucket/a%2Bb, plus", "/bucket/a%20b?versionId=null, space"})
  void aPlusInTheSourceIsASpace(String source, String content) throws IOException {
    send("PUT /bucket/a%20b", "space");
    send("PUT /bucket/a+b", "plus");
    call("PUT /bucket/copy", "x-amz-copy-source: " + source);
    assertThat(call("GET /bucket/copy").text()).isEqualTo(content);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      k | A: b | 400 InvalidRequest
      k | x-amz-metadata-directive: COPY | 400 InvalidRequest
      k | x-amz-meta-a: ignored | 400 InvalidRequest
      k | x-amz-checksum-algorithm: CRC64NVME | 400 InvalidRequest
      k | x-amz-checksum-algorithm: SHA256 | 200
      k | x-amz-metadata-directive: REPLACE | 200
      k | x-amz-storage-class: STANDARD | 200
      k | x-amz-website-redirect-location: /x | 200
      j | If-None-Match: "x" | 501 NotImplemented
      j | If-Match: * | 501 NotImplemented
      j | If-None-Match: * | 200
      """)
  void answers(String destination, String header, String outcome) throws IOException {
    assertThat(call("PUT /bucket/" + destination, FROM_K, header).outcome()).isEqualTo(outcome);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "A: b",
        "x-amz-copy-source-range: bytes=0-4",
        "x-amz-copy-source-range: bytes=1-2"
      })
  void aDamagedSourceMakesNoPart(String range) throws IOException {
    String upload = "/bucket/j?uploadId=" + call("POST /bucket/j?uploads").value("UploadId");
    flipByte(objectFile("k"), 1);

    assertThat(call("PUT " + upload + "&partNumber=1", FROM_K, range).outcome())
        .isEqualTo("500 InternalError");
    assertThat(call("GET " + upload).values("Part")).isEmpty();
  }

  @Test
  void strictTakesANewChecksumForNoChange() throws IOException {
    restart(UploadPolicy.strict());
    assertThat(call("PUT /bucket/k", FROM_K, "x-amz-checksum-algorithm: SHA256").outcome())
        .isEqualTo("400 InvalidRequest");
  }

  @Test
  void aSourceWithoutAChecksumIsCheckedByItsETag() throws IOException {
    restart(UploadPolicy.compatible().withoutDefaultChecksum());
    send("PUT /bucket/k", "hello");
    assertThat(call("PUT /bucket/j", FROM_K).value("ETag")).isEqualTo(HELLO_ETAG);

    flipByte(objectFile("k"), 1);
    assertThat(call("PUT /bucket/j", FROM_K).outcome()).isEqualTo("500 InternalError");
    assertThat(call("GET /bucket/j").text()).isEqualTo("hello");
  }

  @Test
  void aPresignedCopyHasItsSourceAndRangeInTheQuery() throws IOException {
    send("PUT /bucket/a%20b", "hello");
    String source = "X-Amz-SignedHeaders=host&x-amz-copy-source=bucket%2Fa%2520b";
    assertThat(call("PUT /bucket/c?" + source + "&x-amz-copy-source-if-match=x").outcome())
        .isEqualTo("412 PreconditionFailed");
    assertThat(call("PUT /bucket/c?" + source).outcome()).isEqualTo("200");
    assertThat(call("GET /bucket/c").text()).isEqualTo("hello");

    String part =
        "PUT /bucket/c?partNumber=1&uploadId=" + call("POST /bucket/c?uploads").value("UploadId");
    assertThat(call(part + "&x-amz-copy-source-range=bytes%3D1-2&" + source).value("ETag"))
        .contains(DigestUtils.md5Hex("el"));
  }
}

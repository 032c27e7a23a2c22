package io.s3integrity.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.http.UploadPolicy;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ObjectsTest extends Served {
  private static final String HELLO_ETAG = '"' + DigestUtils.md5Hex("hello") + '"';

  @Test
  void givesBackContentAndMetadataAfterARestart() throws IOException {
    send(
        "PUT /bucket/k",
        "hello",
        "Content-Type: text/x",
        "Content-Encoding: br",
        "X-Amz-Meta-A: b",
        "x-amz-checksum-crc32: NhCmhg==");
    restart(Duration.ofMinutes(2));

    Client.Response head = call("HEAD /bucket/k", "x-amz-checksum-mode: ENABLED");
    assertThat(head.headers())
        .containsAllEntriesOf(
            Map.of(
                "content-type",
                "text/x",
                "content-encoding",
                "br",
                "x-amz-meta-a",
                "b",
                "content-length",
                "5",
                "etag",
                HELLO_ETAG,
                "x-amz-checksum-crc32",
                "NhCmhg=="));
    assertThat(call("GET /bucket/k").text()).isEqualTo("hello");
    assertThat(call("GET /bucket/k", "Range: bytes=1-2").text()).isEqualTo("el");
    assertThat(call("DELETE /bucket/k").status()).isEqualTo(204);
    assertThat(call("GET /bucket/k").outcome()).isEqualTo("404 NoSuchKey");
  }

  @Test
  void keysAreNotPaths() throws IOException {
    List<String> keys =
        List.of(
            "../../x",
            "a",
            "a/",
            "a//b",
            "a/b",
            "a+b",
            "a%20b",
            "%3C%26%0D%C3%A9",
            "k".repeat(1024));
    for (String key : keys) {
      send("PUT /bucket/" + key, key);
    }
    for (String key : keys) {
      assertThat(call("GET /bucket/" + key).text()).isEqualTo(key);
    }
    assertThat(call("GET /bucket").values("Key"))
        .hasSameSizeAs(keys)
        .contains("<&\ré", "a b", "a+b", "../../x");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      GET /bucket/k                 | If-None-Match: *                   | 304
      GET /bucket/k                 | If-Match: "x"                      | 412 PreconditionFailed
      GET /bucket/k                 | Range: bytes=9-                    | 416 InvalidRange
      GET /bucket/k?partNumber=2    | A: b                               | 416 InvalidPartNumber
      GET /bucket/k?versionId=7     | A: b                               | 400 InvalidArgument
      GET /bucket/k?attributes      | A: b                               | 400 InvalidArgument
      PUT /bucket/k                 | If-None-Match: *                   | 412 PreconditionFailed
      PUT /bucket/new               | If-Match: "x"                      | 404 NoSuchKey
      DELETE /bucket/k              | If-Match: "x"                      | 412 PreconditionFailed
      DELETE /bucket/k              | x-amz-if-match-size: 5             | 501 NotImplemented
      DELETE /bucket/k              | x-amz-if-match-last-modified-time: Fri, 24 May 2013 00:00:00 GMT | 501 NotImplemented
      DELETE /bucket/k?x-amz-if-match-size=9 | A: b                      | 501 NotImplemented
      PUT /bucket/k                 | If-Unmodified-Since: Sun Nov  6 08:49:37 1994 | 412 PreconditionFailed
      DELETE /bucket/k?If-Match=x   | A: b                               | 412 PreconditionFailed
      PUT /bucket/k?If-Match=%22x%22 | A: b                              | 412 PreconditionFailed
      PUT /bucket/k?if-none-match=%2A | A: b                             | 412 PreconditionFailed
      PUT /bucket/k?If-Match=x      | If-Match: 5d41402abc4b2a76b9719d911017c592 | 400 InvalidArgument
      GET /bucket/k?If-None-Match=%2A | A: b                             | 304
      PUT /bucket/k?content-type=a%0Ab | A: b                            | 400 InvalidArgument
      PUT /bucket/k                 | x-amz-copy-source: bucket/none     | 404 NoSuchKey
      PUT /bucket/k                 | x-amz-copy-source: bucket          | 400 InvalidArgument
      PUT /bucket/k                 | x-amz-server-side-encryption: x    | 501 NotImplemented
      PUT /bucket/k?x-amz-copy-source=bucket%2Fj | A: b                  | 404 NoSuchKey
      PUT /bucket/k?x-amz-write-offset-bytes=3 | A: b                    | 501 NotImplemented
      PUT /bucket/k?uploadId=u      | A: b                               | 400 InvalidArgument
      PUT /bucket/k?x-amz-meta-a=%0D%0Ab | A: b                          | 400 InvalidArgument
      PUT /bucket/k?acl             | A: b                               | 501 NotImplemented
      PUT /bucket/k?partNumber=1    | A: b                               | 400 InvalidArgument
      PUT /bucket/k?annotation      | A: b                               | 501 NotImplemented
      PUT /bucket/k?prefix          | A: b                               | 501 NotImplemented
      GET /bucket/k?response-expires=0 | A: b                            | 200
      GET /bucket/k?customer=7      | A: b                               | 200
      GET /bucket/k                 | If-Match: "*"                      | 200
      GET /bucket/k                 | If-None-Match: "*"                 | 304
      PUT /bucket/k                 | If-Match: "*"                      | 412 PreconditionFailed
      PUT /bucket/k                 | If-None-Match: "*"                 | 501 NotImplemented
      PUT /bucket/k                 | x-amz-tagging: a=b                 | 501 NotImplemented
      PUT /bucket/k?x-amz-tagging=a%3Db | A: b                           | 501 NotImplemented
      PUT /bucket/k?annotation&annotationName=a | x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER | 501 NotImplemented
      PUT /bucket/k?uploadId=u&partNumber=1 | A: b                       | 404 NoSuchUpload
      PUT /none/k?uploadId=u&partNumber=1 | A: b                         | 404 NoSuchBucket
      GET /bucket/k?uploadId=..     | A: b                               | 404 NoSuchUpload
      DELETE /bucket/k?versionId=7  | A: b                               | 400 InvalidArgument
      GET /bucket?max-keys=%D9%A3   | A: b                               | 400 InvalidArgument
      GET /bucket?max-keys=%2B3     | A: b                               | 400 InvalidArgument
      DELETE /bucket/k?tagging      | A: b                               | 501 NotImplemented
      COPY /bucket/k                | A: b                               | 501 NotImplemented
      POST /bucket                  | A: b                               | 412 PreconditionFailed
      POST /bucket?delete           | A: b                               | 400 InvalidRequest
      PUT /bucket/%zz               | A: b                               | 400 InvalidURI
      PUT /bucket/%ff               | A: b                               | 400 InvalidURI
      PUT /none/k                   | A: b                               | 404 NoSuchBucket
      PUT /../k                     | A: b                               | 404 NoSuchBucket
      PUT /..                       | A: b                               | 400 InvalidBucketName
      HEAD /bucket                  | A: b                               | 200
      HEAD /none                    | A: b                               | 404
      GET /bucket?location          | A: b                               | 200
      GET /bucket?max-keys=x        | A: b                               | 400 InvalidArgument
      DELETE /bucket                | A: b                               | 409 BucketNotEmpty
      """)
  void answersAndLeavesTheObjectAlone(String line, String header, String outcome)
      throws IOException {
    send("PUT /bucket/k", "hello");
    assertThat(call(line, header).outcome()).isEqualTo(outcome);
    assertThat(call("GET /bucket/k").text()).isEqualTo("hello");
  }

  @ParameterizedTest
  @CsvSource({"?customer=7, A: b", "'', x-amz-tagging:", "?x-amz-tagging=, A: b"})
  void whatAsksForNothingIsIgnored(String query, String header) throws IOException {
    assertThat(send("PUT /bucket/k" + query, "hello", header).outcome()).isEqualTo("200");
    assertThat(call("GET /bucket/k" + query).text()).isEqualTo("hello");
  }

  @Test
  void anUploadToADomainThatIsNotKnownMakesNoBucket() throws IOException {
    try (var client = new Client(server.endpoint())) {
      client.write(Bytes.wire("PUT /key HTTP/1.1¦Host: bucket.example¦Content-Length: 5¦¦hello"));
      assertThat(client.read().outcome()).isEqualTo("400 MalformedXML");
    }
    assertThat(call("GET /").values("Name")).containsExactly("bucket");
  }

  @Test
  void aDamagedObjectIsNeverServedWhole() throws IOException {
    send("PUT /bucket/small", "hello");
    send("PUT /bucket/large", "a".repeat(1 << 20));
    flipByte(objectFile("small"), 0);
    flipByte(objectFile("large"), 0);

    assertThat(call("GET /bucket/small").outcome()).isEqualTo("500 InternalError");
    assertThat(call("GET /bucket/large").body()).hasSizeLessThan(1 << 20);
  }

  @Test
  void aConditionIsCheckedAgainAtTheCommit() throws IOException {
    try (var slow = new Client(server.endpoint())) {
      slow.head("PUT /bucket/k", 4, "If-None-Match: *", "Expect: 100-continue");
      assertThat(slow.readHead().status()).isEqualTo(100);
      send("PUT /bucket/k", "fast");
      assertThat(slow.write(Bytes.wire("slow")).read().status()).isEqualTo(412);
    }
    assertThat(call("GET /bucket/k").text()).isEqualTo("fast");
  }

  @Test
  void aMissingBucketIsReportedBeforeTheBodyIsAskedFor() throws IOException {
    try (var client = new Client(server.endpoint())) {
      assertThat(client.head("PUT /none/k", 5, "Expect: 100-continue").readHead().status())
          .isEqualTo(404);
    }
  }

  @Test
  void pipelinedRequestsGetOneAnswerEachInOrder() throws IOException {
    String wrong = "x-amz-checksum-crc32: AAAAAA==";
    try (var client = new Client(server.endpoint())) {
      client.head("PUT /bucket/k", 5).write(Bytes.wire("hello"));
      client.head("PUT /none/k", 5, wrong).write(Bytes.wire("jello"));
      client.head("PUT /bucket/k", 5, "Content-MD5: x").write(Bytes.wire("jello"));
      client.head("PUT /bucket/k", 5, wrong).write(Bytes.wire("jello"));
      client.head("GET /bucket/k", 0);
      for (String outcome :
          List.of("200", "404 NoSuchBucket", "400 InvalidDigest", "400 BadDigest")) {
        assertThat(client.read().outcome()).isEqualTo(outcome);
      }
      assertThat(client.read().text()).isEqualTo("hello");
    }
  }

  @Test
  void anIdleConnectionTimesOut() throws IOException {
    restart(Duration.ofMillis(500));
    try (var silent = new Client(server.endpoint());
        var stalled = new Client(server.endpoint())) {
      stalled.write(Bytes.wire("PUT /bucket/k HTTP/1.1¦Content-Length: 5¦¦he"));
      assertThat(stalled.read().outcome()).isEqualTo("400 RequestTimeout");
      assertThat(stalled.in.read()).isNegative();
      assertThat(silent.in.read()).isNegative();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "5¦hello¦0¦x-amz-checksum-crc32:"})
  void anEndlessLineIsRefusedWithoutWaitingForItsEnd(String start) throws IOException {
    try (var client = new Client(server.endpoint())) {
      client.head(
          "PUT /bucket/k",
          1 << 30,
          "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER",
          "x-amz-trailer: x-amz-checksum-crc32");
      assertThat(client.write(Bytes.wire(start + "0".repeat(2000))).read().outcome())
          .isEqualTo("400 IncompleteBody");
    }
  }

  @Test
  void keepsMetadataFromAPresignedQuery() throws IOException {
    send("PUT /bucket/k?x-amz-meta-a=b%20c", "hello");
    assertThat(call("HEAD /bucket/k").headers()).containsEntry("x-amz-meta-a", "b c");

    send(
        "PUT /bucket/k?content-type=text%2Fx&x-amz-meta-a=b&If-Match="
            + DigestUtils.md5Hex("hello"),
        "new",
        "Content-Type: text/x",
        "x-amz-meta-a: b");
    assertThat(call("GET /bucket/k").text()).isEqualTo("new");
    assertThat(call("HEAD /bucket/k").headers())
        .containsEntry("content-type", "text/x")
        .containsEntry("x-amz-meta-a", "b");

    send("PUT /bucket/k?Content-Type=text%2Fy&Cache-Control=no-cache&Expires=1", "hello");
    assertThat(call("HEAD /bucket/k").headers())
        .containsEntry("content-type", "text/y")
        .containsEntry("cache-control", "no-cache")
        .doesNotContainKey("expires");
  }

  @Test
  void anUploadWithAConditionInItsQueryIsCheckedLikeAnyOther() throws IOException {
    String line = "PUT /bucket/k?If-None-Match=%2A";
    assertThat(send(line, "jello", "x-amz-checksum-crc32: NhCmhg==").outcome())
        .isEqualTo("400 BadDigest");
    assertThat(send(line, "hello").headers())
        .containsEntry("etag", HELLO_ETAG)
        .containsKey("x-amz-checksum-crc64nvme");
  }

  @Test
  void aResumedDownloadGetsANewVersionWhole() throws IOException {
    send("PUT /bucket/k", "hello");
    String date = call("HEAD /bucket/k").headers().get("last-modified");
    assertThat(call("GET /bucket/k", "Range: bytes=2-", "If-Range: " + date).text())
        .isEqualTo("llo");
    send("PUT /bucket/k", "other");
    assertThat(call("GET /bucket/k", "Range: bytes=2-", "If-Range: " + HELLO_ETAG).text())
        .isEqualTo("other");
  }

  @Test
  void errorsNameWhatTheyAreAbout() throws IOException {
    send("PUT /bucket/k", "hello");
    assertThat(call("PUT /bucket/a%20b", "If-Match: x").value("Key")).isEqualTo("a b");
    assertThat(call("DELETE /bucket/j", "If-Match: x").value("Key")).isEqualTo("j");
    assertThat(call("PUT /bucket/j", "If-Match: x", "x-amz-copy-source: bucket/k").value("Key"))
        .isEqualTo("j");
    assertThat(call("PUT /A").value("BucketName")).isEqualTo("A");
    assertThat(call("PUT /bucket/" + "k".repeat(1025)).value("Size")).isEqualTo("1025");
  }

  @Test
  void onlyTheCompatibleProfileTakesAListInIfMatch() throws IOException {
    String list = "If-Match: \"stale\", " + HELLO_ETAG;
    send("PUT /bucket/k", "hello");
    assertThat(send("PUT /bucket/k", "hello", list).outcome()).isEqualTo("200");
    restart(UploadPolicy.strict());
    assertThat(send("PUT /bucket/k", "other", list).outcome()).isEqualTo("412 PreconditionFailed");
    assertThat(send("PUT /bucket/k", "other", "If-Match: " + HELLO_ETAG).outcome())
        .isEqualTo("200");
  }
}

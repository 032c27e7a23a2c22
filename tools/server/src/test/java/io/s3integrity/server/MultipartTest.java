package io.s3integrity.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The parts and values are those that S3 was recorded with. */
class MultipartTest extends Served {
  private static final String BIG = "a".repeat(5242881);
  private static final String BIG_PART =
      "<ETag>c4c753e69bb853187f5854c46cf801c6</ETag><ChecksumCRC32>NRU+Sw==</ChecksumCRC32>";
  private static final String SMALL_PART =
      "<ETag>e09c80c42fda55f9d992e59ca6b3307d</ETag><ChecksumCRC32>TBHN8A==</ChecksumCRC32>";
  private static final String ALL_PARTS = list(BIG_PART, BIG_PART, SMALL_PART);

  private String upload;

  @BeforeEach
  void uploadParts() throws IOException {
    upload =
        "/bucket/k?uploadId="
            + call("POST /bucket/k?uploads", "x-amz-checksum-algorithm: CRC32", "x-amz-meta-a: b")
                .value("UploadId");
    send("PUT /bucket/source", "b" + BIG);
    send("PUT " + upload + "&partNumber=1", BIG, "x-amz-checksum-crc32: NRU+Sw==");
    call(
        "PUT " + upload + "&partNumber=2",
        "x-amz-copy-source: bucket/source",
        "x-amz-copy-source-range: bytes=1-5242881");
    send("PUT " + upload + "&partNumber=3", "a".repeat(10), "x-amz-checksum-crc32: TBHN8A==");
  }

  @Test
  void completesAfterARestartAndAnswersReads() throws IOException {
    restart(Duration.ofMinutes(2));
    Client.Response page = call("GET " + upload + "&part-number-marker=1&max-parts=1");
    assertThat(page.value("ChecksumCRC32")).isEqualTo("NRU+Sw==");
    assertThat(page.value("NextPartNumberMarker") + page.value("IsTruncated")).isEqualTo("2true");

    Client.Response done = send("POST " + upload, ALL_PARTS);
    assertThat(done.value("ETag")).isEqualTo("\"4d45984fc3feb2ac9b22683c49674b56-3\"");
    assertThat(done.value("ChecksumCRC32")).isEqualTo("5FRUiw==-3");
    assertThat(call("GET /bucket/k").body())
        .isEqualTo((BIG + BIG + "a".repeat(10)).getBytes(UTF_8));
    assertThat(call("GET /bucket/k?partNumber=3", "x-amz-checksum-mode: ENABLED").headers())
        .containsAllEntriesOf(
            Map.of(
                "x-amz-checksum-crc32",
                "TBHN8A==",
                "x-amz-mp-parts-count",
                "3",
                "x-amz-meta-a",
                "b"))
        .doesNotContainKey("x-amz-checksum-algorithm");
    assertThat(
            call(
                    "GET /bucket/k?attributes",
                    "x-amz-object-attributes: Checksum, ObjectParts",
                    "x-amz-part-number-marker: 2")
                .values("ChecksumCRC32"))
        .containsExactly("5FRUiw==", "TBHN8A==");
    assertThat(call("PUT /bucket/j", "x-amz-copy-source: bucket/k").value("ChecksumCRC32"))
        .isEqualTo("qSEQSA==");
  }

  @Test
  void refusalsLeaveTheUploadUsable() throws IOException {
    assertThat(
            send("PUT " + upload + "&partNumber=3", "b", "x-amz-checksum-crc32: TBHN8A==")
                .outcome())
        .isEqualTo("400 BadDigest");
    assertThat(send("PUT " + upload + "&partNumber=3", "b").outcome())
        .isEqualTo("400 InvalidRequest");
    assertThat(send("POST " + upload, list(SMALL_PART)).outcome()).isEqualTo("400 InvalidPart");
    assertThat(send("POST " + upload, ALL_PARTS, "x-amz-checksum-crc32: AAAAAA==").outcome())
        .isEqualTo("400 BadDigest");
    assertThat(send("POST " + upload, ALL_PARTS, "If-Match: \"x\"").outcome())
        .isEqualTo("404 NoSuchKey");
    assertThat(send("POST " + upload.replace("/k?", "/other?"), ALL_PARTS).outcome())
        .isEqualTo("404 NoSuchUpload");
    assertThat(call("HEAD /bucket/k").status()).isEqualTo(404);
    assertThat(send("POST " + upload, ALL_PARTS).status()).isEqualTo(200);
  }

  @Test
  void aRepeatedCompleteSucceedsOnlyWithTheSameParts() throws IOException {
    String first = send("POST " + upload, ALL_PARTS).text();
    assertThat(send("POST " + upload, ALL_PARTS).text()).isEqualTo(first).contains("5FRUiw==-3");
    assertThat(send("POST " + upload, list(BIG_PART)).outcome()).isEqualTo("404 NoSuchUpload");
    assertThat(send("POST /bucket/k?uploadId=other", ALL_PARTS).outcome())
        .isEqualTo("404 NoSuchUpload");
    assertThat(
            List.of(
                send("POST " + upload, ALL_PARTS.replace(">3<", ">4<")).outcome(),
                send("POST " + upload, ALL_PARTS.replace("TBHN8A==", "AAAAAA==")).outcome(),
                send("POST " + upload, ALL_PARTS, "x-amz-checksum-crc32: AAAAAA==-3").outcome()))
        .containsOnly("404 NoSuchUpload");
  }

  @Test
  void aRepeatedCompleteWithGapsNeedsTheSameNumbers() throws IOException {
    String plain = "/bucket/j?uploadId=" + call("POST /bucket/j?uploads").value("UploadId");
    send("PUT " + plain + "&partNumber=7", "a".repeat(10));
    String first = list("<ETag>e09c80c42fda55f9d992e59ca6b3307d</ETag>");
    String seventh = first.replace(">1<", ">7<");
    assertThat(send("POST " + plain, seventh).outcome()).isEqualTo("200");
    restart(Duration.ofMinutes(2));

    assertThat(send("POST " + plain, seventh).outcome()).isEqualTo("200");
    assertThat(send("POST " + plain, first).outcome()).isEqualTo("404 NoSuchUpload");
  }

  @Test
  void aDamagedPartMakesNoObjectUntilItIsSentAgain() throws IOException {
    flipByte(directory.resolve("uploads/" + upload.substring(upload.indexOf('=') + 1) + "/3"), 0);
    assertThat(send("POST " + upload, ALL_PARTS).outcome()).isEqualTo("500 InternalError");
    assertThat(call("HEAD /bucket/k").status()).isEqualTo(404);

    send("PUT " + upload + "&partNumber=3", "a".repeat(10), "x-amz-checksum-crc32: TBHN8A==");
    assertThat(send("POST " + upload, ALL_PARTS).status()).isEqualTo(200);
  }

  @Test
  void aPartCopyIsCheckedByTheSourcesPartsThatItTouches() throws IOException {
    send("POST " + upload, ALL_PARTS);
    flipByte(objectFile("k"), 2 * BIG.length());
    String id = call("POST /bucket/j?uploads").value("UploadId");
    String copy = "PUT /bucket/j?partNumber=1&uploadId=" + id;
    String source = "x-amz-copy-source: bucket/k";

    assertThat(call(copy, source, "x-amz-copy-source-range: bytes=5-5242885").value("ETag"))
        .isEqualTo("\"c4c753e69bb853187f5854c46cf801c6\"");
    assertThat(call(copy, source, "x-amz-copy-source-range: bytes=10485760-10485763").outcome())
        .isEqualTo("500 InternalError");
  }

  @Test
  void createTakesTheDigestOfTheWholeFile() throws IOException {
    assertThat(call("POST /bucket/j?uploads", "Content-MD5: XUFAKrxLKna5cZ2REBfFkg==").outcome())
        .isEqualTo("200");
  }

  @Test
  void aConditionalAbortIsRefused() throws IOException {
    String condition = "x-amz-if-match-initiated-time: Fri, 24 May 2013 00:00:00 GMT";
    assertThat(call("DELETE " + upload, condition).outcome()).isEqualTo("501 NotImplemented");
    assertThat(call("GET " + upload).values("Part")).hasSize(3);
  }

  @Test
  void abortRemovesThePartsAndRefusesOneInFlight() throws IOException {
    try (var late = new Client(server.endpoint())) {
      late.head(
              "PUT " + upload + "&partNumber=4",
              5,
              "x-amz-checksum-crc32: NhCmhg==",
              "Expect: 100-continue")
          .readHead();
      assertThat(call("DELETE " + upload).status()).isEqualTo(204);
      assertThat(late.write(Bytes.wire("hello")).read().outcome()).isEqualTo("404 NoSuchUpload");
    }
    assertThat(directory.resolve("uploads")).isEmptyDirectory();
  }

  private static String list(String... parts) {
    return IntStream.range(0, parts.length)
        .mapToObj(i -> "<Part><PartNumber>" + (i + 1) + "</PartNumber>" + parts[i] + "</Part>")
        .collect(Collectors.joining("", "<CompleteMultipartUpload>", "</CompleteMultipartUpload>"));
  }
}

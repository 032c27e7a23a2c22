package io.s3integrity.object;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.Lines;
import io.s3integrity.error.IntegrityException;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadAnswerTest {
  private static final Instant MODIFIED = Instant.parse("2013-05-24T00:00:00.5Z");

  private static ReadAnswer answer(String object, String headers, String partNumber)
      throws IntegrityException {
    return ReadAnswer.of(
        Records.named(object), MODIFIED, Lines.headers(headers), Optional.ofNullable(partNumber));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      single | | | 200 | | NhCmhg== FULL_OBJECT
      composite | | | 200 | | wpn7tg==-2 COMPOSITE
      single | bytes=0-1 | | 206 | bytes 0-1/5 |
      single | bytes=3- | | 206 | bytes 3-4/5 |
      single | bytes=-2 | | 206 | bytes 3-4/5 |
      single | bytes=0-99999999999999999999 | | 206 | bytes 0-4/5 | NhCmhg== FULL_OBJECT
      composite | bytes=-15 | | 206 | bytes 0-9/10 | wpn7tg==-2 COMPOSITE
      composite | bytes=5-9 | | 206 | bytes 5-9/10 | OncRQw== COMPOSITE
      composite | bytes=4-8 | | 206 | bytes 4-8/10 |
      full | bytes=5-9 | | 206 | bytes 5-9/10 |
      single | bytes=3-1 | | 200 | | NhCmhg== FULL_OBJECT
      single | bytes=0-1,3-4 | | 200 | | NhCmhg== FULL_OBJECT
      single | bytes=- | | 200 | | NhCmhg== FULL_OBJECT
      composite | | 2 | 206 | bytes 5-9/10 | OncRQw== COMPOSITE
      onePart | | 1 | 206 | bytes 0-4/5 | NhCmhg== COMPOSITE
      full | | 1 | 206 | bytes 0-4/10 |
      single | | 1 | 206 | bytes 0-4/5 | NhCmhg== FULL_OBJECT
      empty | | 1 | 200 | |
      empty | bytes=-1 | | 200 | |
      empty | bytes=-99999999999999999999 | | 200 | |
      """)
  void rangesAndParts(
      String object,
      String range,
      String partNumber,
      int status,
      String contentRange,
      String checksum)
      throws IOException {
    ReadAnswer answer =
        answer(
            object,
            "x-amz-checksum-mode: enabled;" + (range == null ? "" : "Range: " + range),
            partNumber);
    Map<String, String> headers = answer.headers();

    assertThat(answer.status()).isEqualTo(status);
    assertThat(headers)
        .containsEntry("etag", "\"" + Records.named(object).etag() + "\"")
        .containsEntry("content-length", "" + answer.range().length());
    assertThat(headers.get("content-range")).isEqualTo(contentRange);
    assertThat(headers.get("x-amz-checksum-crc32") + " " + headers.get("x-amz-checksum-type"))
        .isEqualTo(checksum == null ? "null null" : checksum);
  }

  @Test
  void checksumsAndPartCountsAppearOnlyWhenAskedFor() throws IOException {
    assertThat(answer("composite", "", null).headers()).containsOnlyKeys("etag", "content-length");
    assertThat(answer("composite", "", "2").headers())
        .containsEntry("x-amz-mp-parts-count", "2")
        .doesNotContainKey("x-amz-checksum-crc32");
    assertThat(answer("single", "", "1").headers()).doesNotContainKey("x-amz-mp-parts-count");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      single | Range: bytes=5- | | 416 InvalidRange {RangeRequested=bytes=5-, ActualObjectSize=5}
      single | Range: bytes=-0 | | 416 InvalidRange
      empty | Range: bytes=0-0 | | 416 InvalidRange
      empty | Range: bytes=0- | | 416 InvalidRange
      empty | Range: bytes=-0 | | 416 InvalidRange
      full | | 3 | 416 InvalidPartNumber {PartNumberRequested=3, ActualPartCount=2}
      single | | 2 | 416 InvalidPartNumber
      single | | 0 | 400 InvalidArgument
      single | Range: bytes=0-1 | 1 | 400 InvalidRequest
      full | If-Match: "065947336a2f2a95ba8899f3675c3be6" | | 412 PreconditionFailed {Condition=If-Match}
      full | If-Match: "x", 065947336a2f2a95ba8899f3675c3be6-2 | | 200
      full | If-Match: W/"065947336a2f2a95ba8899f3675c3be6-2" | | 412
      full | If-Match: "065947336A2F2A95BA8899F3675C3BE6-2" | | 412
      full | If-None-Match: W/"065947336a2f2a95ba8899f3675c3be6-2" | | 304 [etag]
      full | If-None-Match: * | | 304
      full | If-None-Match: "*" | | 304
      full | If-Match: "*" | | 200
      full | If-Match: W/"*" | | 412
      full | If-Match: "*", "x" | | 412
      full | If-None-Match: x; If-Modified-Since: Fri, 24 May 2013 00:00:00 GMT | | 200
      full | If-Modified-Since: Fri, 24 May 2013 00:00:00 GMT | | 304
      full | If-Modified-Since: Thu, 23 May 2013 00:00:00 GMT | | 200
      full | If-Modified-Since: yesterday | | 200
      full | If-Unmodified-Since: Fri, 24 May 2013 00:00:00 GMT | | 200
      full | If-Unmodified-Since: Thu, 23 May 2013 00:00:00 GMT; If-None-Match: * | | 412 PreconditionFailed {Condition=If-Unmodified-Since}
      full | If-Unmodified-Since: Thu, 23 May 2013 00:00:00 GMT; If-Match: * | | 200
      full | If-Unmodified-Since: Sunday, 06-Nov-94 08:49:37 GMT | | 412
      full | If-Unmodified-Since: Sun Nov  6 08:49:37 1994 | | 412
      full | If-Modified-Since: Friday, 24-May-13 00:00:00 GMT | | 304
      full | If-Modified-Since: Fri May 24 00:00:00 2013 | | 304
      full | If-Modified-Since: Sat, 25 May 2013 00:00:00 GMT | | 304
      full | If-Modified-Since: Tue, 01 Jan 2999 00:00:00 GMT | | 200
      full | If-Unmodified-Since: Tue, 01 Jan 2999 00:00:00 GMT | | 200
      """)
  void errorsAndConditions(String object, String headers, String partNumber, String expected) {
    String outcome;
    try {
      ReadAnswer answer = answer(object, headers, partNumber);
      outcome = answer.status() + " " + answer.headers().keySet();
    } catch (IntegrityException e) {
      outcome = e.status() + " " + e.code() + " " + e.error().details();
    }
    assertThat(outcome).startsWith(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      "$" | 206
      $ | 206
      Fri, 24 May 2013 00:00:00 GMT | 206
      Friday, 24-May-13 00:00:00 GMT | 206
      Fri May 24 00:00:00 2013 | 206
      "stale" | 200
      W/"$" | 200
      "stale", "$" | 200
      * | 200
      '' | 200
      Thu, 23 May 2013 23:59:59 GMT | 200
      Fri, 24 May 2013 00:00:01 GMT | 200
      yesterday | 200
      """)
  void aRangeIsOnlyOfTheVersionThatIfRangeNames(String validator, int status) throws IOException {
    String ifRange = "If-Range: " + validator.replace("$", Records.SINGLE.etag().toString());

    ReadAnswer answer = answer("single", "Range: bytes=2-;" + ifRange, null);

    assertThat(answer.status()).isEqualTo(status);
    assertThat(answer.range()).isEqualTo(status == 200 ? new ByteRange(0, 5) : new ByteRange(2, 3));
    assertThat(answer("single", ifRange, null).status()).isEqualTo(200);
  }

  @Test
  void aStaleIfRangeAlsoDropsARangeThatTheNewVersionIsTooShortFor() throws IOException {
    assertThat(answer("single", "Range: bytes=9-; If-Range: \"stale\"", null).status())
        .isEqualTo(200);
  }

  @Test
  void anObjectsOwnDateIsNotInTheFutureWhenClocksDiffer() throws IOException {
    Instant ahead = Instant.parse("2999-01-01T00:00:00Z");
    var headers = Lines.headers("If-Modified-Since: Tue, 01 Jan 2999 00:00:00 GMT");

    assertThat(ReadAnswer.of(Records.SINGLE, ahead, headers, Optional.empty()).status())
        .isEqualTo(304);
  }

  @Test
  void xmlValuesDifferByOperation() {
    String etag = "065947336a2f2a95ba8899f3675c3be6-2";

    assertThat(XmlValues.result(Records.COMPOSITE))
        .hasToString("{ETag=\"" + etag + "\", ChecksumCRC32=wpn7tg==-2, ChecksumType=COMPOSITE}");
    assertThat(XmlValues.listedObject(Records.FULL))
        .hasToString(
            "{ETag=\"" + etag + "\", ChecksumAlgorithm=CRC32, ChecksumType=FULL_OBJECT, Size=10}");
    assertThat(XmlValues.attributeETag(Records.COMPOSITE)).isEqualTo(etag);
    assertThat(XmlValues.attributeChecksum(Records.COMPOSITE))
        .hasToString("{ChecksumCRC32=wpn7tg==, ChecksumType=COMPOSITE}");
    assertThat(XmlValues.attributeParts(Records.COMPOSITE))
        .hasSize(2)
        .last()
        .hasToString("{PartNumber=2, Size=5, ChecksumCRC32=OncRQw==}");
    assertThat(XmlValues.attributeParts(Records.FULL)).isEmpty();
  }
}

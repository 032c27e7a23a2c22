package io.s3integrity.download;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each row is a response whose body is intact. It has to pass, and with a changed byte it has to be
 * refused exactly if a digest was said to be checked.
 */
class OtherStoresTest {
  private static void check(
      int status, String lines, String body, List<Long> sizes, String expected) throws IOException {
    String outcome = Responses.outcome(status, lines, body, sizes);
    assertThat(outcome).isEqualTo(expected.replace("$CRC", "x-amz-checksum-crc32"));
    assertThat(Responses.outcome(status, lines, "#" + body.substring(1), sizes))
        .endsWith(outcome.endsWith("true") ? "MismatchException" : outcome);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      X-Static-Large-Object: True | OPAQUE
      X-Object-Manifest: container/prefix | OPAQUE
      x-goog-component-count: 2 | OPAQUE
      x-oss-object-type: Appendable | OPAQUE
      x-amz-object-type: Appendable | OPAQUE
      x-cos-object-type: appendable | OPAQUE
      x-goog-encryption-algorithm: AES256 | ENCRYPTED
      x-goog-encryption-kms-key-name: projects/p | ENCRYPTED
      x-oss-server-side-encryption: KMS | ENCRYPTED
      x-amz-server-side-encryption-customer-key-MD5: $MD5 | ENCRYPTED
      """)
  void anETagThatIsNoMd5LeavesTheChecksumToDecide(String marker, Unchecked reason)
      throws IOException {
    String lines = "$NO_MD5; $CRC: NhCmhg==;" + marker;
    check(200, lines, "hello", List.of(), "[CHECKSUM] {etag=" + reason + "} true");
  }

  @ParameterizedTest
  @CsvSource({
    "X-Static-Large-Object: False",
    "x-oss-object-type: Normal",
    "x-amz-meta-object-type: Appendable",
    "x-amz-server-side-encryption: aes256",
    "x-amz-server-side-encryption:",
    "Content-Encoding: gzip",
    "x-goog-stored-content-encoding: identity",
    "ETag: \"$ONE\""
  })
  void otherHeadersLeaveTheETagInUse(String line) throws IOException {
    check(200, "ETag: \"$ONE\";" + line, "hello", List.of(), "[ETAG] {} true");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ETag: W/"$ONE"; Content-Encoding: gzip; $CRC: NhCmhg== | zipped | [] {etag=OPAQUE, $CRC=TRANSFORMED} false
      ETag: W/"$ONE"; Content-Encoding: BR; Content-MD5: $MD5 | zipped | [] {content-md5=TRANSFORMED, etag=OPAQUE} false
      ETag: "$ONE-gzip"; Content-Encoding: gzip; $CRC: NhCmhg== | zipped | [] {etag=OPAQUE, $CRC=TRANSFORMED} false
      ETag: "$ONE"; Content-Encoding: gzip; $CRC: NhCmhg== | hello | [ETAG, CHECKSUM] {} true
      ETag: W/"$ONE"; $CRC: NhCmhg== | hello | [CHECKSUM] {etag=OPAQUE} true
      ETag: W/"$ONE"; Transfer-Encoding: chunked; $CRC: NhCmhg== | unzipped | [] {etag=OPAQUE, $CRC=TRANSFORMED} false
      ETag: "$ONE"; Transfer-Encoding: chunked; $CRC: NhCmhg== | hello | [ETAG, CHECKSUM] {} true
      ETag: W/"$ONE"; Content-Encoding: identity; $CRC: NhCmhg== | hello | [CHECKSUM] {etag=OPAQUE} true
      ETag: "$ONE"; x-goog-stored-content-encoding: gzip; x-goog-hash: crc32c=$CASTAGNOLI; Content-MD5: $MD5 | unzipped | [] {content-md5=TRANSFORMED, etag=TRANSFORMED, x-goog-hash=TRANSFORMED} false
      x-goog-stored-content-encoding: identity; Content-Encoding: gzip; x-goog-hash: md5=$MD5 | zipped | [] {x-goog-hash=TRANSFORMED} false
      x-guploader-response-body-transformations: gunzipped; x-goog-hash: md5=$MD5 | unzipped | [] {x-goog-hash=TRANSFORMED} false
      Warning: 214 proxy "Transformation applied"; $CRC: NhCmhg== | changed | [] {$CRC=TRANSFORMED} false
      ETag: W/"x"; x-goog-stored-content-encoding: gzip; Content-Encoding: X-GZIP; x-goog-hash: md5=$MD5 | hello | [CHECKSUM] {etag=OPAQUE} true
      """)
  void aBodyThatWasEncodedAnewHasNoDigest(String lines, String body, String expected)
      throws IOException {
    check(200, lines, body, List.of(), expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      200 | ETag: "CKih16GjycICEAE="; x-goog-hash: crc32c=$CASTAGNOLI | [CHECKSUM] {etag=OPAQUE} true
      200 | x-goog-hash: crc32c=$CASTAGNOLI; x-goog-hash: md5=$MD5 | [CHECKSUM] {} true
      200 | x-goog-hash: new=AAAA,MD5=$MD5 | [CHECKSUM] {x-goog-hash=UNKNOWN_ALGORITHM} true
      200 | x-goog-hash: crc32c=$CASTAGNOLI; x-amz-checksum-crc32c: $CASTAGNOLI | [CHECKSUM] {} true
      200 | ETag: "0x8D4BCC2E4835CD0"; Content-MD5: $MD5 | [CONTENT_MD5] {etag=OPAQUE} true
      200 | Content-MD5: $MD5; Content-MD5: $MD5 | [CONTENT_MD5] {} true
      200 | $CRC: NhCmhg==; $CRC: NhCmhg== | [CHECKSUM] {} true
      200 | Repr-Digest: sha-256=:$SHA256: | [CHECKSUM] {} true
      200 | Digest: SHA-256=$SHA256, unixsum=30637 | [CHECKSUM] {digest=UNKNOWN_ALGORITHM} true
      206 | Content-Range: bytes 0-4/5; x-goog-hash: crc32c=$CASTAGNOLI; Content-MD5: $MD5 | [SIZE, CONTENT_MD5, CHECKSUM] {} true
      206 | Content-Range: bytes 0-4/9; x-goog-hash: crc32c=AAAAAA==; Content-MD5: $MD5 | [SIZE] {content-md5=PARTIAL_CONTENT, x-goog-hash=PARTIAL_CONTENT} false
      206 | Content-Range: bytes 0-4/9; Content-Digest: sha-256=:$SHA256:; Repr-Digest: md5=:$MD5: | [SIZE, CHECKSUM] {repr-digest=PARTIAL_CONTENT} true
      200 | ETag: "$ONE"; x-oss-hash-crc64ecma: 11177612005948864433 | [ETAG] {x-oss-hash-crc64ecma=UNKNOWN_ALGORITHM} true
      200 | ETag: "$ONE"; $CRC: bad; Content-MD5: ; x-goog-hash: crc32c | [ETAG] {content-md5=OPAQUE, $CRC=OPAQUE, x-goog-hash=OPAQUE} true
      200 | ETag: "$ONE"; $CRC: AAAAAA==-0; x-amz-checksum-crc64nvme: AAAAAAAAAAA=-2 | [ETAG] {$CRC=OPAQUE, x-amz-checksum-crc64nvme=OPAQUE} true
      200 | ETag: "$ONE"; $CRC: AAAAAA==; x-amz-checksum-type: NEW | [ETAG] {$CRC=OPAQUE} true
      """)
  void everyDigestOfTheBodyIsUsedAndNoOther(int status, String lines, String expected)
      throws IOException {
    check(status, lines, "hello", List.of(), expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      206 | Content-Range: bytes 0-9/10; ETag: $TWO; $CRC: wpn7tg== | helloworld | | [SIZE] {etag=NEEDS_PART_SIZES, $CRC=NEEDS_PART_SIZES} false
      206 | Content-Range: bytes 0-9/10; $CRC: wpn7tg== | helloworld | | [SIZE] {$CRC=NEEDS_PART_SIZES} false
      206 | Content-Range: bytes 0-9/10; $CRC: wpn7tg== | helloworld | 5 5 | [SIZE, CHECKSUM] {} true
      200 | x-amz-mp-parts-count: 2; $CRC: wpn7tg== | helloworld | | [] {$CRC=NEEDS_PART_SIZES} false
      200 | ETag: $TWO; $CRC: wpn7tg==-2 | helloworld | 4 4 2 | [SIZE] {etag=NEEDS_PART_SIZES, $CRC=NEEDS_PART_SIZES} false
      200 | ETag: $TWO; $CRC: wpn7tg== | helloworld | 10 | [SIZE] {etag=NEEDS_PART_SIZES, $CRC=NEEDS_PART_SIZES} false
      200 | ETag: W/"$TWO"; Content-Encoding: gzip; $CRC: wpn7tg==-2 | zipped | 5 5 | [] {etag=OPAQUE, $CRC=TRANSFORMED} false
      206 | Content-Range: bytes 0-4/5; x-amz-mp-parts-count: 1; $CRC: NhCmhg== | hello | | [SIZE, CHECKSUM] {} true
      206 | Content-Range: bytes 0-4/5; ETag: $PART; $CRC: NhCmhg== | hello | | [SIZE, CHECKSUM] {etag=NEEDS_PART_SIZES} true
      206 | Content-Range: bytes 0-4/5; ETag: $PART; $CRC: FKTmaw== | hello | | [SIZE, CHECKSUM] {etag=NEEDS_PART_SIZES} true
      206 | Content-Range: bytes 0-4/5; ETag: $PART; $CRC: NhCmhg== | hello | 5 | [SIZE, ETAG, CHECKSUM] {} true
      200 | ETag: $ONE; $CRC: NhCmhg== | hello | | [ETAG, CHECKSUM] {} true
      200 | $CRC: FKTmaw==-1 | hello | | [CHECKSUM] {} true
      206 | Content-Range: bytes 0-4/5; x-amz-mp-parts-count: 2; $CRC: NhCmhg== | hello | 5 0 | [SIZE, CHECKSUM] {} true
      206 | Content-Range: bytes 5-9/10; $CRC: OncRQw== | world | 5 5 | [SIZE, CHECKSUM] {} true
      206 | Content-Range: bytes 0-3/10; $CRC: wpn7tg== | hell | 5 5 | [SIZE] {$CRC=PARTIAL_CONTENT} false
      206 | Content-Range: bytes 0-3/5; ETag: $PART; $CRC: NhCmhg== | hell | | [SIZE] {etag=PARTIAL_CONTENT, $CRC=PARTIAL_CONTENT} false
      206 | Content-Type: multipart/byteranges; $CRC: wpn7tg== | --ranges | | [] {$CRC=PARTIAL_CONTENT} false
      """)
  void aCompositeObjectsChecksumIsOfAPartOrOfThemAll(
      int status, String lines, String body, String sizes, String expected) throws IOException {
    List<Long> partSizes =
        sizes == null ? List.of() : Arrays.stream(sizes.split(" ")).map(Long::valueOf).toList();
    check(status, "$COMPOSITE;" + lines, body, partSizes, expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      x-amz-checksum-crc32c: $CASTAGNOLI; x-goog-hash: crc32c=AAAAAA== | InvalidHeaderException
      $CRC: NhCmhg==; $CRC: AAAAAA== | InvalidHeaderException
      Content-MD5: $MD5; Content-MD5: 1B2M2Y8AsgTpgAmY7PhCfg== | InvalidHeaderException
      ETag: $ONE; Content-MD5: 1B2M2Y8AsgTpgAmY7PhCfg== | ContentMd5MismatchException
      $NO_MD5; Content-MD5: $MD5; $CRC: NhCmhg== | ETagMismatchException
      $CRC: NhCmhg==-1 | ChecksumMismatchException
      """)
  void oneRightDigestDoesNotExcuseAWrongOne(String lines, String failure) throws IOException {
    assertThat(Responses.outcome(200, lines, "hello", List.of())).isEqualTo(failure);
  }
}

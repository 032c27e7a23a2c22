package io.s3integrity.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.Lines;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The payload is always "hello". A row gives the compatible outcome, then the strict one if it
 * differs.
 */
class HeaderRulesTest {
  private static final Map<String, String> SHORTHAND =
      Map.of(
          "$V4",
              "Authorization: AWS4-HMAC-SHA256 Credential=a/20130524/r/s3/aws4_request, Signature=00",
          "$LEN", "Content-Length: 5",
          "$SHA", "x-amz-content-sha256",
          "$CRC", "x-amz-checksum-crc32: NhCmhg==",
          "$MD5", "Content-MD5: XUFAKrxLKna5cZ2REBfFkg==",
          "$SDK", "x-amz-sdk-checksum-algorithm",
          "$STREAM",
              "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER; x-amz-decoded-content-length: 5",
          "$ZEROS", "0".repeat(64),
          "$HASH", DigestUtils.sha256Hex("hello").toUpperCase(Locale.ROOT));

  private static Headers headers(String lines) {
    for (Map.Entry<String, String> each : SHORTHAND.entrySet()) {
      lines = lines.replace(each.getKey(), each.getValue());
    }
    return Lines.headers(lines);
  }

  private static String outcome(String request, String lines, String body, UploadPolicy policy)
      throws IOException {
    try {
      String[] line = request.split(" ", -1);
      var upload = UploadRequest.parse(line[0], line[1], headers(lines), policy);
      byte[] payload = upload.open(Bytes.stream(Bytes.wire(body))).readAllBytes();
      return payload.length == 0 ? "0 bytes" : Bytes.text(payload);
    } catch (IntegrityException e) {
      return e.status() + " " + e.code() + " " + e.error().message() + " " + e.error().details();
    }
  }

  private static void check(
      String request, String lines, String body, String compatible, String strict)
      throws IOException {
    assertThat(outcome(request, lines, body, UploadPolicy.compatible())).matches(glob(compatible));
    assertThat(outcome(request, lines, body, UploadPolicy.strict()))
        .matches(glob(strict == null ? compatible : strict));
  }

  private static String glob(String expected) {
    return Pattern.quote(expected).replace("...", "\\E.*\\Q")
        + (expected.equals("hello") ? "" : ".*");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      $V4; $LEN | hello | 400 InvalidRequest Missing required header for this request: x-amz-content-sha256
      $V4 | 411 MissingContentLength You must provide the Content-Length HTTP header. | 400 InvalidRequest Missing required
      $V4; $LEN; $SHA: $HASH; $MD5; $CRC | hello |
      $V4; $LEN; $SHA: unsigned-payload; Content-MD5: x | 400 InvalidArgument x-amz-content-sha256 must be UNSIGNED-PAYLOAD, STREAMING-UNSIGNED-PAYLOAD-TRAILER, ...-TRAILER or a valid sha256 value. {ArgumentName=x-amz-content-sha256, ArgumentValue=unsigned-payload} |
      $V4; $LEN; $SHA: $HASH; $SHA: $HASH | 400 InvalidArgument |
      $V4; $LEN; $SHA: $ZEROS | 400 XAmzContentSHA256Mismatch ... {ClientComputedContentSHA256=000..., S3ComputedContentSHA256=2cf24dba |
      $V4; $LEN; $SHA: $ZEROS; Content-MD5: x | 400 InvalidDigest |
      Authorization: AWS a:b; $LEN; $SHA: garbage | 400 XAmzContentSHA256Mismatch |
      Authorization: AWS a:b; $LEN; $STREAM | 400 XAmzContentSHA256Mismatch |
      Authorization: AWS a:b; Content-Length: 15; $STREAM | 400 IncompleteBody ... {NumberBytesExpected=5, NumberBytesProvided=15} |
      $LEN; $SHA: STREAMING-AWS4-HMAC-SHA256-PAYLOAD | 400 InvalidRequest Anonymous requests don't support |
      $LEN; Content-MD5: YWJj | 400 InvalidDigest The Content-MD5 you specified was invalid. {Content-MD5=YWJj} |
      $LEN; Content-MD5: | 400 InvalidDigest |
      $LEN; $MD5; $MD5 | 400 InvalidDigest |
      $LEN; Content-MD5: 1B2M2Y8AsgTpgAmY7PhCfg== | 400 BadDigest The Content-MD5 you specified did not match what we received. {ExpectedDigest=d41d8cd98f00b204e9800998ecf8427e, CalculatedDigest=XUFAKrxLKna5cZ2REBfFkg==} |
      $LEN; x-amz-checksum-crc32: AAAAAA== | 400 BadDigest The CRC32 you specified did not match the calculated checksum. {} |
      $LEN; x-amz-checksum-crc32: NhCmhh== | 400 InvalidRequest Value for x-amz-checksum-crc32 header is invalid. |
      $LEN; x-amz-checksum-crc32: NhCmhg==-1 | 400 InvalidRequest Value for x-amz-checksum-crc32 header is invalid. |
      $LEN; $CRC; $CRC | 400 InvalidRequest Value for x-amz-checksum-crc32 header is invalid. |
      $LEN; x-amz-checksum-crc32: ; x-amz-checksum-sha1: ; $SDK: MD5 | 400 InvalidRequest Expecting a single x-amz-checksum- header. Multiple checksum Types are not allowed. |
      $LEN; x-amz-checksum-foo: AAAAAA== | 400 InvalidRequest The algorithm type you specified in x-amz-checksum- header is invalid. |
      $LEN; $CRC; x-amz-checksum-algorithm: nonsense; x-amz-checksum-type: COMPOSITE; $SDK: crc32 | hello |
      $LEN; $SDK: CRC32 | 400 InvalidRequest x-amz-sdk-checksum-algorithm specified, but no corresponding |
      $LEN; $SDK: CRC32; $MD5 | 400 InvalidRequest x-amz-sdk-checksum-algorithm specified, but no corresponding |
      $LEN; $SDK: MD5 | 400 InvalidRequest x-amz-sdk-checksum-algorithm specified, but no corresponding |
      $LEN; $SDK: MD5; $MD5 | hello | 400 InvalidRequest x-amz-sdk-checksum-algorithm specified
      $LEN; $SDK: SHA1; $CRC | 400 InvalidRequest Value for x-amz-sdk-checksum-algorithm header is invalid. |
      $LEN; $SDK: CRC16; $CRC | 400 InvalidRequest Checksum algorithm provided is unsupported...[CRC32, CRC32C, CRC64NVME, MD5, SHA1, SHA256, SHA512, XXHASH128, XXHASH3, XXHASH64] |
      $LEN; x-amz-object-lock-mode: GOVERNANCE | 400 InvalidRequest Content-MD5 OR |
      $LEN; x-amz-object-lock-retain-until-date: 2030 | 400 InvalidRequest Content-MD5 OR |
      $LEN; x-amz-object-lock-mode: GOVERNANCE; $CRC | hello |
      $LEN; x-amz-object-lock-legal-hold: ON | 400 InvalidRequest Content-MD5 OR |
      $LEN; x-amz-object-lock-legal-hold: on | 400 InvalidRequest Content-MD5 OR |
      $LEN; x-amz-object-lock-legal-hold: ON; $MD5 | hello |
      $LEN; x-amz-object-lock-legal-hold: OFF | hello |
      $LEN; x-amz-trailer: x-amz-checksum-crc32 | 400 MalformedTrailerError |
      Transfer-Encoding: chunked | hello | 501 NotImplemented ... {Header=Transfer-Encoding}
      $LEN; $LEN | hello |
      Content-Length: 9; Transfer-Encoding: chunked | hello | 501 NotImplemented
      $LEN; x-amz-decoded-content-length: 5 | hello |
      $LEN; x-amz-decoded-content-length: 3 | 400 IncompleteBody ... {NumberBytesExpected=3, NumberBytesProvided=5} |
      $LEN; x-amz-decoded-content-length: x | 400 InvalidRequest Value for x-amz-decoded-content-length header is invalid. |
      Authorization: AWS a:b; Transfer-Encoding: chunked; $STREAM | 400 XAmzContentSHA256Mismatch |
      $LEN; Trailer: x-amz-checksum-crc32 | 400 MalformedTrailerError | hello
      $LEN; Content-Length: 6 | 400 InvalidRequest Value for content-length |
      Content-Length: -5 | 400 InvalidRequest Value for content-length |
      Content-Length: 6 | 400 IncompleteBody |
      Content-Length: 5368709120 | 400 IncompleteBody |
      Content-Length: 5368709121; Content-MD5: x | 400 EntityTooLarge ... {ProposedSize=5368709121, MaxSizeAllowed=5368709120} |
      $LEN; $SHA: $HASH; Content-Encoding: aws-chunked | hello |
      $LEN; $SHA: UNSIGNED-PAYLOAD; Content-Encoding: aws-chunked | 400 InvalidArgument aws-chunked encoding is not supported when |
      """)
  void plainPutObject(String lines, String compatible, String strict) throws IOException {
    check("PUT /b/k", lines, "hello", compatible, strict);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      $STREAM | | hello |
      $STREAM; $CRC | | hello |
      $STREAM; x-amz-trailer: | | hello |
      $STREAM; Trailer: x-amz-checksum-crc32 | | hello |
      $STREAM; x-amz-trailer: x-amz-checksum-crc32 | | 400 MalformedTrailerError |
      $STREAM; x-amz-checksum-crc32: AAAAAA== | | 400 BadDigest |
      $STREAM; x-amz-trailer: X-Amz-Checksum-CRC32,, | $CRC | hello |
      $STREAM; x-amz-trailer: ,x-amz-checksum-crc32 | $CRC | 400 InvalidRequest The value specified in the x-amz-trailer header is not supported |
      $STREAM; x-amz-trailer: x-amz-checksum-crc32, , | $CRC | 400 InvalidRequest The value specified in the x-amz-trailer |
      $STREAM; x-amz-trailer: x-amz-meta-a | | 400 InvalidRequest The value specified in the x-amz-trailer |
      $STREAM; x-amz-trailer: x-amz-checksum-crc32,x-amz-checksum-sha1 | | 400 InvalidRequest Expecting a single x-amz-checksum- header. Multiple |
      $STREAM; x-amz-trailer: x-amz-checksum-sha1; $CRC | | 400 InvalidRequest Expecting a single x-amz-checksum- header {} |
      $STREAM; x-amz-trailer: x-amz-checksum-crc32; $CRC | | hello | 400 InvalidRequest Expecting a single x-amz-checksum- header {}
      $STREAM; x-amz-trailer: x-amz-checksum-crc32; $CRC | x-amz-checksum-crc32:AAAAAA== | 400 BadDigest | 400 InvalidRequest
      $STREAM; x-amz-trailer: x-amz-checksum-crc32; x-amz-checksum-crc32: AAAAAA== | $CRC | 400 BadDigest | 400 InvalidRequest
      $STREAM; x-amz-trailer: x-amz-checksum-crc32 | x-amz-checksum-crc32:YWJj | 400 InvalidRequest Value for x-amz-checksum-crc32 trailing header is invalid. |
      $STREAM; x-amz-trailer: content-md5 | $MD5 | hello | 400 InvalidRequest
      $STREAM; x-amz-trailer: content-md5 | content-md5:1B2M2Y8AsgTpgAmY7PhCfg== | 400 BadDigest | 400 InvalidRequest
      $SHA: STREAMING-UNSIGNED-PAYLOAD-TRAILER | | hello | 411 MissingContentLength
      $SHA: STREAMING-UNSIGNED-PAYLOAD-TRAILER; x-amz-decoded-content-length: five | | 411 MissingContentLength |
      $SHA: STREAMING-UNSIGNED-PAYLOAD-TRAILER; x-amz-decoded-content-length: -5 | | 411 MissingContentLength |
      $SHA: STREAMING-AWS4-HMAC-SHA256-PAYLOAD; x-amz-decoded-content-length: 5; Authorization: AWS4-HMAC-SHA256 x | | 400 AuthorizationHeaderMalformed |
      $SHA: STREAMING-AWS4-HMAC-SHA256-PAYLOAD; x-amz-decoded-content-length: 5; $V4 | | 403 AccessDenied |
      $SHA: STREAMING-AWS4-HMAC-SHA256-PAYLOAD; x-amz-decoded-content-length: 5; $V4; Date: Fri, 24 May 2013 00:00:00 GMT | | 403 InvalidAccessKeyId |
      """)
  void streamingPutObject(String lines, String trailer, String compatible, String strict)
      throws IOException {
    var trailerLine = new StringBuilder();
    headers(Objects.requireNonNullElse(trailer, ""))
        .forEach((name, value) -> trailerLine.append(name + ":" + value + "¦"));
    check("PUT /b/k", lines, "5¦hello¦0¦" + trailerLine + "¦", compatible, strict);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      GET /b/k | $V4; $SHA: $ZEROS; x-amz-checksum-mode: ENABLED | hello |
      GET /b/k | $V4; $SHA: wrong | 400 InvalidArgument |
      GET /b/k | Content-MD5: x; x-amz-checksum-crc32: AAAAAA== | hello |
      PUT /b/k?Signature=0 | $LEN; $SHA: garbage | 400 XAmzContentSHA256Mismatch |
      POST /b/k?uploads | x-amz-object-lock-mode: GOVERNANCE; $SHA: UNSIGNED-PAYLOAD; Content-Encoding: aws-chunked | hello |
      POST /b/k?uploadId=1 | $LEN; $SDK: CRC32 | hello |
      POST /b?metadataTable | $LEN | hello | 400 InvalidRequest Missing required header
      PUT /b/ | Host: h | hello |
      PUT /key | Transfer-Encoding: chunked | hello | 501 NotImplemented
      POST /b?delete | $LEN; $SHA: $HASH | 400 InvalidRequest Missing required header for this request: Content-MD5 OR x-amz-checksum-* |
      POST /b?delete= | $LEN; $CRC | hello |
      POST /b?delete | $STREAM | 400 InvalidRequest The value of x-amz-content-sha256 header is invalid. |
      PUT /b?cors | $LEN | hello | 400 InvalidRequest Missing required header
      PUT /b/k?tagging | $LEN; x-amz-checksum-crc32: AAAAAA== | 400 BadDigest |
      PUT /b | Host: h | hello |
      PUT /b/k | x-amz-copy-source: b/j; $SDK: CRC32 | hello |
      POST /b/k?uploadId=1 | $LEN; x-amz-checksum-crc32: AAAAAA==-2; $MD5 | hello |
      POST /b/k?uploadId=1 | $LEN; $SHA: $ZEROS | 400 XAmzContentSHA256Mismatch |
      PUT /b/k?uploadId=1&partNumber=1 | $LEN; Content-MD5: 1B2M2Y8AsgTpgAmY7PhCfg== | 400 BadDigest ...{ExpectedDigest=1B2M2Y8AsgTpgAmY7PhCfg==, |
      PUT /b/k?X-Amz-Signature=0&x-amz-checksum-crc32=AAAAAA%3D%3D&%zz | $LEN | hello |
      PUT /b/k?X-Amz-Signature=0 | $LEN; $STREAM | 400 XAmzContentSHA256Mismatch |
      PUT /b/k?X-Amz-Signature=0&X-Amz-SignedHeaders=host | $LEN; $CRC | 403 AccessDenied ... {HeadersNotSigned=x-amz-checksum-crc32} |
      PUT /b/k?X-Amz-Signature=0&X-Amz-SignedHeaders=host%3Bx-amz-checksum-crc32 | $LEN; $CRC; $SHA: $HASH | hello |
      """)
  void otherRequests(String request, String lines, String compatible, String strict)
      throws IOException {
    check(request, lines, "hello", compatible, strict);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      POST /b/k?uploads | $MD5 | | 0 bytes |
      POST /k?uploads | Content-Length: 0; $MD5 | | 0 bytes |
      POST /b/k?uploads | Content-Length: 0; $CRC; x-amz-checksum-algorithm: CRC32 | | 0 bytes |
      POST /b/k?uploads | Transfer-Encoding: chunked; $MD5 | | 0 bytes |
      POST /b/k?uploads | Transfer-Encoding: chunked; $MD5 | jello | 400 IncompleteBody |
      POST /b/k?uploads | $LEN; $MD5 | jello | 400 BadDigest |
      POST /b/k?uploads | Content-Length: 0; $SHA: $HASH | | 400 XAmzContentSHA256Mismatch |
      POST /b/k?uploads | Content-MD5: x | | 400 InvalidDigest |
      PUT /b/k | Content-Length: 0; $MD5 | | 400 BadDigest |
      PUT /b/k?uploadId=1&partNumber=1 | x-amz-copy-source: b/j; Content-MD5: 1B2M2Y8AsgTpgAmY7PhCfg== | | 0 bytes | 400 InvalidArgument ... {ArgumentName=Content-MD5, ArgumentValue=1B2M2Y8AsgTpgAmY7PhCfg==}
      PUT /k?uploadId=1&partNumber=1 | x-amz-copy-source: b/j; $MD5 | | 400 BadDigest | 400 InvalidArgument
      PUT /b/k | x-amz-copy-source: b/j; Content-MD5: 1B2M2Y8AsgTpgAmY7PhCfg== | | 0 bytes |
      """)
  void digestsOnCallsThatHaveNoBody(
      String request, String lines, String body, String compatible, String strict)
      throws IOException {
    check(request, lines, Objects.requireNonNullElse(body, ""), compatible, strict);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      PUT /b/k | $CRC | hello | hello
      PUT /b/k | $CRC | hell | 400 BadDigest
      PUT /b/k?partNumber=1&uploadId=u | $MD5 | hello | hello
      PUT /b/k | A: b | hello! | 400 EntityTooLarge
      PUT /key | A: b | hello! | 400 EntityTooLarge
      PUT /b/k | $LEN | hell | 400 IncompleteBody
      PUT /b/k | Transfer-Encoding: gzip | hello | 411 MissingContentLength
      """)
  void aHostCanHaveABodyWithoutALengthReadToItsEnd(
      String request, String lines, String body, String expected) throws IOException {
    for (UploadPolicy profile : List.of(UploadPolicy.compatible(), UploadPolicy.strict())) {
      UploadPolicy policy = profile.withMissingLengthAllowed().withSizeBounds(0, 5);
      assertThat(outcome(request, lines, body, policy)).matches(glob(expected));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      $STREAM; Content-Encoding: gzip,aws-chunked | gzip
      $STREAM; Content-Encoding: foo, aws-chunked, bar | foo, bar
      $STREAM; Content-Encoding: AWS-Chunked; Content-Encoding: gzip | gzip
      $STREAM; Content-Encoding: aws-chunked |
      $STREAM; Content-Encoding: gzip | gzip
      $STREAM; Content-Encoding: , gzip, aws-chunked | gzip
      $LEN; $SHA: $HASH; Content-Encoding: aws-chunked | aws-chunked
      """)
  void storedContentEncoding(String lines, String stored) throws IOException {
    assertThat(
            UploadRequest.parse("PUT", "/b/k", headers(lines), UploadPolicy.strict())
                .contentEncoding())
        .isEqualTo(Optional.ofNullable(stored));
  }
}

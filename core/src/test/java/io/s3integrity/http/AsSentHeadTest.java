package io.s3integrity.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.Lines;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.verify.Expectations;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which requests are ours to judge, for a host that has its own rules. */
class AsSentHeadTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          GET     | /healthz                | x-amz-content-sha256: nonsense                         | passes
          GET     | /b/k?If-Match=a&If-Match=b |                                                     | passes
          DELETE  | /b/k                    | Content-Length: 3; Content-MD5: x                      | passes
          OPTIONS | /b/k                    |                                                        | passes
          PATCH   | /b/k                    | Content-Length: 3; Content-MD5: x                      | passes
          POST    | /admin/login            | Content-Length: 3; Content-MD5: x                      | passes
          POST    | /b                      | Content-Length: 3; Content-Type: multipart/form-data   | passes
          POST    | /b?uploads              | Content-Length: 3; Content-Type: Multipart/Form-Data   | passes
          POST    | /admin?delete=1         | Content-Length: 3; Content-Type: application/x-www-form-urlencoded; Authorization: Bearer x | passes
          PUT     | /admin/logo             | Content-Length: 3; Content-Type: multipart/form-data   | passes
          PUT     | /b/k                    | Content-Length: 11; Content-Type: multipart/form-data  | EntityTooLarge
          PUT     | /b/k                    | Transfer-Encoding: chunked; Content-Type: multipart/form-data | PUT_OBJECT
          PUT     | /b/k?Signature=0        | Content-Length: 3; Content-Type: multipart/form-data   | PUT_OBJECT
          PUT     | /b/k                    | Content-Length: 3; Content-Type: multipart/form-data; x-amz-checksum-crc32: NhCmhg== | PUT_OBJECT
          PUT     | /b/k                    | Content-Length: 3; Content-Type: multipart/form-data; Trailer: x-amz-checksum-crc32 | PUT_OBJECT
          POST    | /b?delete               | Content-Length: 3; Content-Type: application/x-www-form-urlencoded; Content-MD5: XUFAKrxLKna5cZ2REBfFkg== | DELETE_OBJECTS
          POST    | /b/k?uploads            | Content-Length: 0; Content-MD5: x                      | passes
          PUT     | /b/k                    | Content-Length: 0; x-amz-copy-source: b/j; Content-MD5: x | passes
          PUT     | /b/k                    | Content-Length: 3                                      | PUT_OBJECT
          PUT     | /b/k                    |                                                        | PUT_OBJECT
          PUT     | /b/k                    | Content-Length: 3; x-amz-object-lock-mode: GOVERNANCE  | PUT_OBJECT
          PUT     | /b/k                    | Content-Length: 3; x-amz-write-offset-bytes: 5         | PUT_OBJECT
          PUT     | /b/k?X-Amz-SignedHeaders=host&X-Amz-Signature=0 | Content-Length: 3; x-amz-acl: private | PUT_OBJECT
          PUT     | /b/k?X-Amz-Signature=0  | Content-Length: 5; x-amz-decoded-content-length: 0; x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER | PUT_OBJECT
          PUT     | /b/k?X-Amz-Signature=0  | Content-Length: 5; x-amz-decoded-content-length: 0; x-amz-content-sha256: STREAMING-AWS4-HMAC-SHA256-PAYLOAD | IncompleteBody
          PUT     | /b/k?If-None-Match=*    | Content-Length: 3                                      | PUT_OBJECT
          PUT     | /b/k?unheard-of         | x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER | PUT_OBJECT
          PUT     | /b/k?uploadId=u&partNumber=1&unheard-of | Content-Length: 3                      | UPLOAD_PART
          PUT     | /b/k?tagging            | Content-Length: 3                                      | PUT_CONFIGURATION
          PUT     | /b?notification         | Content-Length: 3                                      | OTHER
          POST    | /b/k?uploadId=u         | Content-Length: 3                                      | COMPLETE_MULTIPART_UPLOAD
          POST    | /b?delete               | Content-Length: 3                                      | DELETE_OBJECTS
          PUT     | /b/k                    | Content-Length: 3; Content-MD5: x                      | InvalidDigest
          PUT     | /b/k?x-amz-copy-source=b/j | Content-Length: 3; Content-MD5: x                   | InvalidDigest
          PUT     | /b/k                    | Content-Length: 0; x-amz-checksum-crc32: NhCmhg==      | BadDigest
          PUT     | /b/k                    | x-amz-checksum-crc32: NhCmhg==; x-amz-trailer: x-amz-checksum-sha1 | InvalidRequest
          PUT     | /b/k?unheard-of         | Content-Length: 11                                     | EntityTooLarge
          """)
  void inTheCompatibleProfile(String method, String target, String headers, String expected) {
    assertThat(outcome(method, target, headers, UploadPolicy.compatible().withSizeBounds(0, 10)))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          PUT  | /b        |                   | passes
          PUT  | /b/k      |                   | MissingContentLength
          POST | /b?delete | Content-Length: 3 | InvalidRequest
          """)
  void inTheStrictProfile(String method, String target, String headers, String expected) {
    assertThat(outcome(method, target, headers, UploadPolicy.strict())).isEqualTo(expected);
  }

  /** A proxy that has verified the signature may take it off. */
  @ParameterizedTest
  @CsvSource({"'', InvalidRequest", "Bearer x, InvalidRequest", "AWS id:x, IncompleteBody"})
  void signedChunksNeedTheirSeedOnlyIfWeCheckThem(String authorization, String refusal) {
    String headers =
        "Content-Length: 200; x-amz-decoded-content-length: 5;"
            + "x-amz-content-sha256: STREAMING-AWS4-HMAC-SHA256-PAYLOAD;"
            + (authorization.isEmpty() ? "" : "Authorization: " + authorization);
    UploadPolicy policy = UploadPolicy.compatible();
    assertThat(outcome("PUT", "/b/k", headers, policy)).isEqualTo(refusal);
    assertThat(outcome("PUT", "/b/k", headers, policy.withoutSignatureChecks()))
        .isEqualTo("PUT_OBJECT");
  }

  @Test
  void noContentTypeGetsABodyPastWhatTheHostExpectsOfIt() throws IntegrityException {
    String form = "Content-Length: 5; Content-Type: application/x-www-form-urlencoded";
    UploadPolicy policy = UploadPolicy.compatible();
    var md5 = Expectations.builder().contentMd5("XUFAKrxLKna5cZ2REBfFkg==").build();
    assertThat(outcome("PUT", "/b/k", form, policy.withExpectations(md5))).isEqualTo("PUT_OBJECT");
    assertThat(outcome("PUT", "/b/k", form, policy.withOperation(Operation.PUT_OBJECT)))
        .isEqualTo("PUT_OBJECT");
  }

  @Test
  void aHostCanNameARouteOfItsOwnButNotAnotherCall() {
    UploadPolicy policy = UploadPolicy.compatible().withOperation(Operation.PUT_OBJECT);
    assertThat(outcome("POST", "/upload", "Content-Length: 3", policy)).isEqualTo("PUT_OBJECT");
    assertThat(outcome("PUT", "/b/k?acl", "Content-Length: 3", policy))
        .isEqualTo("PUT_CONFIGURATION");
    assertThat(outcome("GET", "/b/k", "", policy)).isEqualTo("passes");
  }

  private static String outcome(String method, String target, String headers, UploadPolicy policy) {
    try {
      return UploadRequest.parseAsSent(method, target, Lines.headers(headers), policy)
          .map(upload -> upload.operation().name())
          .orElse("passes");
    } catch (IntegrityException e) {
      return e.code();
    }
  }
}

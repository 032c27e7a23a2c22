package io.s3integrity.auth;

import static io.s3integrity.auth.Head.AT_ITS_TIME;
import static io.s3integrity.auth.Head.HEADER_SIGNED;
import static io.s3integrity.auth.Head.KEYS;
import static io.s3integrity.auth.Head.PRESIGNED;
import static io.s3integrity.auth.Head.PRESIGNED_SIGV4A;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.S3Error;
import io.s3integrity.testing.Recording;
import io.s3integrity.testing.SigV4;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** S3's answer to each fault of a signed request. None of them makes a request anonymous. */
class FaultsTest {
  private static final RequestAuthenticator SERVER =
      AT_ITS_TIME.withAnonymousAllowed().withRegions("us-east-1", "eu-west-1");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      txt                   | txt?X-Amz-Algorithm=a         | 400 InvalidArgument | Only one auth mechanism
      txt                   | txt?X-Amz-Credential          | 400 InvalidArgument | Only one auth mechanism
      txt                   | txt?X-Amz-Signatur%65=0       | 400 InvalidArgument | Only one auth mechanism
      txt                   | txt?Signature=0               | 400 InvalidArgument | Only one auth mechanism
      AWS4-.*               | AWS key:sig                   | 400 InvalidRequest  | Please use AWS4-HMAC-SHA256.
      AWS4-.*               | Bearer token                  | 400 InvalidArgument | Unsupported Authorization Type
      AWS4-HMAC             | aws4-hmac                     | 400 InvalidArgument | Unsupported Authorization Type
      ' Credential'         | Credential                    | 400 InvalidArgument | (space) required
      AWS4-.*               |                               | 400 InvalidArgument | (space) required
      ¦Authorization.*      | $0$0                          | 400 AuthorizationHeaderMalformed | repeated
      ¦x-amz-content[^¦]*   |                               | 400 InvalidRequest  | Missing required header for this request: x-amz-content-sha256
      e3b0\\w+              | unsigned-payload              | 400 InvalidArgument | x-amz-content-sha256 must be UNSIGNED-PAYLOAD,
      ¦x-amz-date[^¦]*      |                               | 403 AccessDenied    | requires a valid Date
      ¦x-amz-date[^¦]*      | $0$0                          | 403 AccessDenied    | requires a valid Date
      0524T                 | 0532T                         | 403 AccessDenied    | requires a valid Date
      T000000Z              | T001501Z                      | 403 RequestTimeTooSkewed | is too large
      Credential=[^,]*,     |                               | 400 AuthorizationHeaderMalformed | three components
      SignedHeaders=[^,]*,  |                               | 400 AuthorizationHeaderMalformed | three components
      ,Signature=.*         |                               | 400 AuthorizationHeaderMalformed | three components
      f0e8.*                |                               | 400 AuthorizationHeaderMalformed | three components
      ,Signature=.*         | $0$0                          | 400 AuthorizationHeaderMalformed | three components
      /us-east-1            |                               | 400 AuthorizationHeaderMalformed | Credential is mal-formed
      AKIA                  | a/AKIA                        | 400 AuthorizationHeaderMalformed | Credential is mal-formed
      AKIA\\w+              |                               | 400 AuthorizationHeaderMalformed | Credential is mal-formed
      /20130524             | /2013-5-24                    | 400 AuthorizationHeaderMalformed | Credential is mal-formed
      aws4_request          | aws5_request                  | 400 AuthorizationHeaderMalformed | Credential is mal-formed
      us-east-1             | a                             | 400 AuthorizationHeaderMalformed | The authorization header is malformed; the region 'a' is wrong; expecting 'us-east-1'
      /s3/                  | /sts/                         | 400 AuthorizationHeaderMalformed | the service 'sts'
      /20130524             | /20130523                     | 400 AuthorizationHeaderMalformed | the day
      host;                 | host;Host;                    | 400 AuthorizationHeaderMalformed | listed twice
      host;                 |                               | 403 AccessDenied    | not signed
      ;x-amz-date           |                               | 403 AccessDenied    | not signed
      ¦Range                | ¦X-Amz-Acl: public-read¦Range | 403 AccessDenied    | not signed
      ¦Range                | ¦Content-MD5: a¦Range         | 403 AccessDenied    | not signed
      AKIA                  | OTHER                         | 403 InvalidAccessKeyId | does not exist
      us-east-1             | eu-west-1                     | 403 SignatureDoesNotMatch | does not match
      f0e8                  | f0e9                          | 403 SignatureDoesNotMatch | does not match
      f0e8                  | F0E8                          | 403 SignatureDoesNotMatch | does not match
      f0e8                  | zzzz                          | 403 SignatureDoesNotMatch | does not match
      db41                  | db                            | 403 SignatureDoesNotMatch | does not match
      ¦Range[^¦]*           |                               | 403 SignatureDoesNotMatch | does not match
      e3b0\\w+              | STREAMING-UNSIGNED-PAYLOAD-TRAILER | 403 SignatureDoesNotMatch | does not match
      """)
  void inTheHeaderForm(String pattern, String replacement, String answer, String message) {
    assertRefused(HEADER_SIGNED.change(pattern, replacement), answer, message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ¦Host                 | ¦Authorization: Bearer a¦Host | 400 InvalidArgument | Only one auth mechanism
      \\?[^¦]*              | ?AWSAccessKeyId=a&Signature=b | 400 InvalidRequest  | Please use AWS4-HMAC-SHA256.
      HMAC-SHA256           | HMAC-SHA1                     | malformed | X-Amz-Algorithm only supports
      X-Amz-Algorithm       | a                             | malformed | X-Amz-Algorithm is missing
      X-Amz-Credential      | a                             | malformed | X-Amz-Credential is missing
      X-Amz-Date            | a                             | malformed | X-Amz-Date is missing
      X-Amz-Expires         | a                             | malformed | X-Amz-Expires is missing
      X-Amz-SignedHeaders   | a                             | malformed | X-Amz-SignedHeaders is missing
      X-Amz-Signature       | a                             | malformed | X-Amz-Signature is missing
      \\?[^¦]*              | ?X-Amz-Signature              | malformed | is missing
      &X-Amz-Signature=\\w+ | $0$0                          | malformed | X-Amz-Signature is repeated
      &X-Amz-Expires=\\w+   | $0$0                          | malformed | X-Amz-Expires is repeated
      T000000Z              | T250000Z                      | malformed | X-Amz-Date must be
      86400                 | 604801                        | malformed | X-Amz-Expires must be
      86400                 | -1                            | malformed | X-Amz-Expires must be
      86400                 | 1.5                           | malformed | X-Amz-Expires must be
      86400                 | 99999999999999999999          | malformed | X-Amz-Expires must be
      T000000Z              | T001501Z                      | 403 AccessDenied | Request is not yet valid
      24T000000Z            | 22T235959Z                    | 403 AccessDenied | Request has expired
      %2Fs3                 |                               | malformed | Credential is mal-formed
      us-east-1             | a%0Ab                         | malformed | the region 'a\\u000ab' is wrong
      %2F20130524           | %2F20130525                   | malformed | the day
      =host                 | =host%3Bhost                  | malformed | listed twice
      =host                 | =range                        | 403 AccessDenied | not signed
      ¦Host                 | ¦x-amz-copy-source: /b/k¦Host | 403 AccessDenied | not signed
      AKIA                  | OTHER                         | 403 InvalidAccessKeyId | does not exist
      86400                 | 604800                        | 403 SignatureDoesNotMatch | does not match
      aeeed9                | 000000                        | 403 SignatureDoesNotMatch | does not match
      ¦Host.*               |                               | 403 SignatureDoesNotMatch | does not match
      aeeed9(\\w+)          | 0$1¦x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER | 403 SignatureDoesNotMatch | does not match
      """)
  void inThePresignedForm(String pattern, String replacement, String answer, String message) {
    assertRefused(PRESIGNED.change(pattern, replacement), answer, message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      &X-Amz-Region-Set=%2A |                  | malformed | X-Amz-Region-Set is missing
      %2Fs3                 | %2Fus-east-1$0   | malformed | Credential is mal-formed
      =%2A                  | =ap-south-1      | 400 RegionSetMismatch | region set
      =3044                 | =3045            | 403 SignatureDoesNotMatch | does not match
      =3044                 | =zz44            | 403 SignatureDoesNotMatch | does not match
      ad0c                  | ad0c**           | 403 SignatureDoesNotMatch | does not match
      ad0c                  | ad0c00           | 403 SignatureDoesNotMatch | does not match
      =3044\\w+             | =3006020100020100 | 403 SignatureDoesNotMatch | does not match
      """)
  void inSigV4a(String pattern, String replacement, String answer, String message) {
    assertRefused(PRESIGNED_SIGV4A.change(pattern, replacement), answer, message);
  }

  @Test
  void aSigV4aHeaderNeedsARegionSet() {
    Head head = Head.of(Recording.named("java2-sync-sigv4a-signed"));
    assertThat(
            head.change("(?i)¦x-amz-region-set[^¦]*", "")
                .outcome(SERVER.withoutClockChecks(), KEYS))
        .isEqualTo("400 InvalidRequest");
  }

  @ParameterizedTest
  @CsvSource({
    "US-EAST-1, true",
    "'a,eu-west-1', true",
    "us-*, true",
    "*-1, true",
    "u*s*-*t*1*, true",
    "us-east, false",
    "'a,%20us-east-1', false",
    "us-east-1*1, false",
    "*east*west*, false",
    "s-*, false",
    "us.east.1, false"
  })
  void oneEntryOfARegionSetHasToMatchAWholeRegion(String set, boolean matches) {
    // The region set is judged before the signature, which the change has made wrong.
    assertThat(PRESIGNED_SIGV4A.change("=%2A", "=" + set).outcome(SERVER, KEYS))
        .isEqualTo(matches ? "403 SignatureDoesNotMatch" : "400 RegionSetMismatch");
  }

  @Test
  void faultsAreReportedInS3sOrder() {
    Head head = HEADER_SIGNED;
    for (List<String> step :
        List.of(
            List.of("f0e8", "0000", "SignatureDoesNotMatch"),
            List.of("AKIA", "OTHER", "InvalidAccessKeyId"),
            List.of("host;", "", "AccessDenied"),
            List.of("us-east-1", "a", "AuthorizationHeaderMalformed"),
            List.of("T000000Z", "T120000Z", "RequestTimeTooSkewed"),
            List.of("x-amz-content-sha256:", "a:", "InvalidRequest"),
            List.of("AWS4", "AWS5", "InvalidArgument"))) {
      head = head.change(step.get(0), step.get(1));
      assertThat(head.refusal(SERVER).code()).isEqualTo(step.get(2));
    }
  }

  @Test
  void aRequestWithoutCredentialsIsRefusedUnlessThatIsAllowed() {
    var head = new Head("GET /b/k?X-Amz-Date=1¦Host: h¦x-amz-acl: private");
    assertThat(head.refusal(AT_ITS_TIME).error())
        .isEqualTo(S3Error.of(403, "AccessDenied", "Access Denied"));
    assertThat(head.outcome(SERVER, KEYS)).isEqualTo("anonymous");
  }

  @ParameterizedTest
  @CsvSource({
    "PT15M, verified, verified",
    "PT-15M, verified, verified",
    "PT15M0.001S, 403 RequestTimeTooSkewed, verified",
    "PT-15M-0.001S, 403 RequestTimeTooSkewed, 403 AccessDenied",
    "PT24H, 403 RequestTimeTooSkewed, verified",
    "PT24H0.001S, 403 RequestTimeTooSkewed, 403 AccessDenied"
  })
  void howLongASignatureHolds(String later, String header, String url) {
    RequestAuthenticator then = Head.after(later);
    assertThat(HEADER_SIGNED.outcome(then, KEYS)).isEqualTo(header);
    assertThat(PRESIGNED.outcome(then, KEYS)).isEqualTo(url);
    assertThat(HEADER_SIGNED.outcome(then.withoutClockChecks(), KEYS)).isEqualTo("verified");
    assertThat(PRESIGNED.outcome(then.withoutClockChecks(), KEYS)).isEqualTo("verified");
  }

  @ParameterizedTest
  @CsvSource({
    "7200, verified",
    "60, 403 AccessDenied",
    "0, 403 AccessDenied",
    "604801, 400 AuthorizationQueryParametersError"
  })
  void anHourOldUrl(String expires, String outcome) {
    Head url = PRESIGNED.change("86400", expires);
    String query = url.target().replaceAll(".*\\?|&X-Amz-Signature.*", "");
    String canonical =
        "GET\n/test.txt\n%s\nhost:%s\n\nhost\nUNSIGNED-PAYLOAD".formatted(query, Head.HOST);
    assertThat(
            url.change("aeeed9\\w+", SigV4.signature(canonical, SigV4.TIME))
                .outcome(Head.after("PT1H"), KEYS))
        .isEqualTo(outcome);
  }

  @Test
  void errorsHaveTheFieldsThatClientsRead() {
    assertThat(HEADER_SIGNED.refusal(Head.after("PT1H0.5S")).error().details())
        .isEqualTo(
            Map.of(
                "RequestTime", SigV4.TIME,
                "ServerTime", "2013-05-24T01:00:00Z",
                "MaxAllowedSkewMilliseconds", "900000"));
    assertThat(PRESIGNED.refusal(Head.after("P2D")).error().details())
        .isEqualTo(
            Map.of(
                "X-Amz-Expires", "86400",
                "Expires", "2013-05-25T00:00:00Z",
                "ServerTime", "2013-05-26T00:00:00Z"));
    assertThat(HEADER_SIGNED.refusal(SERVER.withRegions("b", "c")).error().details())
        .isEqualTo(Map.of("Region", "b"));
    assertThat(PRESIGNED.plus("x-amz-a: 1¦X-Amz-B: 2").refusal(SERVER).error().details())
        .isEqualTo(Map.of("HeadersNotSigned", "x-amz-a, x-amz-b"));
    assertThat(PRESIGNED.change("AKIA\\w+", "K").refusal(SERVER).error().details())
        .isEqualTo(Map.of("AWSAccessKeyId", "K"));
    assertThat(HEADER_SIGNED.change("AWS4", "A").refusal(SERVER).error().details())
        .containsOnlyKeys("ArgumentName", "ArgumentValue");
  }

  @Test
  void aSignedHeaderThatIsAbsentIsNotAnEmptyOne() {
    IntegrityException refusal = Head.signedAs("/", "/", "", "expect:").refusal(SERVER);
    assertThat(refusal).hasMessage("SignatureDoesNotMatch: the signed header 'expect' is absent");
  }

  @Test
  void aSignedLengthCannotBeOverriddenByChunking() {
    Head head = Head.signedAs("/¦Content-Length: 5", "/", "", "content-length:5");
    assertThat(head.plus("Transfer-Encoding: chunked").refusal(SERVER).error().details())
        .isEqualTo(Map.of("HeadersNotSigned", "transfer-encoding"));
    assertThat(HEADER_SIGNED.plus("Transfer-Encoding: chunked").outcome()).isEqualTo("verified");
  }

  @Test
  void aCopysSourceCannotBeCutAtAComma() {
    Head head = Head.signedAs("/¦x-amz-copy-source: b/k,2", "/", "", "x-amz-copy-source:b/k,2");
    assertThat(head.outcome()).isEqualTo("verified");
    assertThat(head.change("k,2", "k¦x-amz-copy-source: 2").outcome())
        .isEqualTo("400 InvalidArgument");
  }

  @Test
  void aServerHasARegion() {
    assertThatIllegalArgumentException().isThrownBy(SERVER::withRegions);
  }

  private static void assertRefused(Head head, String answer, String message) {
    assertThat(head.outcome(SERVER, KEYS))
        .isEqualTo(answer.equals("malformed") ? "400 AuthorizationQueryParametersError" : answer);
    assertThat(head.refusal(SERVER).error().message()).contains(message);
  }
}

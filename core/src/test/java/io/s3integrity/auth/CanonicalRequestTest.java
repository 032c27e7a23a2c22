package io.s3integrity.auth;

import static io.s3integrity.auth.Head.AT_ITS_TIME;
import static io.s3integrity.auth.Head.HEADER_SIGNED;
import static io.s3integrity.auth.Head.KEYS;
import static io.s3integrity.auth.Head.PRESIGNED;
import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.SignatureMismatchException;
import io.s3integrity.testing.SigV4;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What text a request is signed as. */
class CanonicalRequestTest {
  private static final String WRONG = "403 SignatureDoesNotMatch";

  static Stream<Head> awsExamples() {
    return Stream.of(
        HEADER_SIGNED,
        Head.example(
            "PUT /test$file.text¦Date: Fri, 24 May 2013 00:00:00 GMT¦x-amz-storage-class: REDUCED_REDUNDANCY",
            "Welcome to Amazon S3.",
            "date;" + Head.SIGNED + ";x-amz-storage-class",
            "98ad721746da40c64f1a55b78f14c238d841ea1380cd77a1b5971af0ece108bd"),
        Head.example(
            "GET /?lifecycle",
            "",
            Head.SIGNED,
            "fea454ca298b7da1c68078a5d1bdbfbbe0d65c699e0f91ac7a200a0136783543"),
        Head.example(
            "GET /?max-keys=2&prefix=J",
            "",
            Head.SIGNED,
            "34b48302e7b5fa45bde8084f4b7868a86f0a534bc59db6670ed5711ef69dc6f7"),
        PRESIGNED,
        Head.PRESIGNED_SIGV4A);
  }

  @ParameterizedTest
  @MethodSource
  void awsExamples(Head head) throws IntegrityException {
    Credential credential = head.verify(AT_ITS_TIME, KEYS).orElseThrow().credential();
    assertThat(credential.accessKeyId()).isEqualTo(SigV4.ACCESS_KEY);
    assertThat(credential.scope()).matches("20130524(/us-east-1)?/s3/aws4_request");
    assertThat(credential.sessionToken()).isEmpty();
    assertThat(head.outcome(AT_ITS_TIME, KeyLookup.of(SigV4.ACCESS_KEY, "other"))).isEqualTo(WRONG);
  }

  @Test
  void aMismatchShowsWhatWasComputed() {
    String hash = "7344ae5b7ee6c3e7e6b0fe0640412a37625d1fbfff95c48bbb2dc43964946972";
    var mismatch =
        (SignatureMismatchException) HEADER_SIGNED.change("f0e8\\w+", "00").refusal(AT_ITS_TIME);
    assertThat(mismatch.canonicalRequest().map(DigestUtils::sha256Hex)).contains(hash);
    assertThat(mismatch.stringToSign().lines())
        .containsExactly("AWS4-HMAC-SHA256", SigV4.TIME, SigV4.SCOPE, hash);
    assertThat(mismatch.error().details())
        .containsOnlyKeys(
            "AWSAccessKeyId",
            "StringToSign",
            "SignatureProvided",
            "StringToSignBytes",
            "CanonicalRequest",
            "CanonicalRequestBytes")
        .containsEntry("SignatureProvided", "00")
        .containsEntry("CanonicalRequest", mismatch.canonicalRequest().orElseThrow());
    assertThat(mismatch.error().details().get("CanonicalRequestBytes"))
        .startsWith("47 45 54 0a 2f");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      /b/a%20b%3D               | /b/a%20b%3D | ''
      /b//a/./../               | /b//a/./../ | ''
      /b/a=b                    | /b/a%3Db    | ''
      /b/%7e$%2F%c3%BC          | /b/~%24/%C3%BC | ''
      /b/%2520                  | /b/%2520    | ''
      /b/ÿ%ff                   | /b/%FF%FF   | ''
      /b/a+b                    | /b/a%2Bb    | ''
      http://elsewhere:1/b/k?a  | /b/k        | a=
      HTTPS://elsewhere?a       | /           | a=
      /?                        | /           | ''
      /?uploads                 | /           | uploads=
      /?prefix=a+b&delimiter=/  | /           | delimiter=%2F&prefix=a%20b
      /?&&a=b=c&=d&%2b=%7E?     | /           | =d&%2B=~%3F&a=b%3Dc
      /?a-b=1&a=2&a=10&B=3      | /           | B=3&a=10&a=2&a-b=1
      /?z=1&[=2                 | /           | %5B=2&z=1
      """)
  void targets(String sent, String path, String query) {
    assertThat(Head.signedAs(sent, path, query).outcome()).isEqualTo("verified");
  }

  @ParameterizedTest
  @CsvSource({
    "/b//a, /b/a, ''",
    "/b/a/../c, /b/c, ''",
    "/b/a%20b, /b/a%2520b, ''",
    "/b/a=b, /b/a=b, ''",
    "/b/%FE, /b/%FF, ''",
    "/?uploads, /, uploads",
    "/?a=1&a=2, /, a=1"
  })
  void targetsThatAreSignedAnotherWay(String sent, String path, String query) {
    assertThat(Head.signedAs(sent, path, query).outcome()).isEqualTo(WRONG);
  }

  @Test
  void aPlusInThePathIsOneThingOrTheOther() {
    RequestAuthenticator asSpace = AT_ITS_TIME.withPlusInPathAsSpace();
    assertThat(Head.signedAs("/a+%2B", "/a%20%2B", "").outcome(asSpace, KEYS))
        .isEqualTo("verified");
    assertThat(Head.signedAs("/a+b", "/a%2Bb", "").outcome(asSpace, KEYS)).isEqualTo(WRONG);
    assertThat(Head.signedAs("/a+b", "/a%20b", "").outcome()).isEqualTo(WRONG);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/%", "/%2", "/%zz", "/%+1", "/%٣٣", "/?a=%", "/?%g0", "/a#b", "/Ā"})
  void brokenTargets(String target) {
    assertThat(Head.signedAs(target, "/", "").outcome()).isEqualTo("400 InvalidURI");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      'X-Amz-Meta-A: a  b'                  | x-amz-meta-a:a b
      'x-amz-meta-a:\t"a \t b" '            | x-amz-meta-a:"a b"
      'x-amz-meta-a: a\r\n b'               | x-amz-meta-a:a b
      'x-amz-meta-a: 2¦x-amz-meta-a: 1'     | x-amz-meta-a:2,1
      'x-amz-meta-a: 1¦x-amz-meta-a: 1'     | x-amz-meta-a:1,1
      'x-amz-meta-a: A, b'                  | x-amz-meta-a:A, b
      'x-amz-meta-a: Ã¼ÿ'                   | x-amz-meta-a:Ã¼ÿ
      'x-amz-meta-a: '                      | x-amz-meta-a:
      'x-amz-meta-a: 1'                     | X-Amz-Meta-A:1
      'Content-Length: 5¦content-length: 5' | content-length:5
      'Content-Length: 5¦content-length: 6' | content-length:5,6
      """)
  void headerValues(String sent, String canonical) {
    assertThat(Head.signedAs("/¦" + sent, "/", "", canonical).outcome()).isEqualTo("verified");
  }

  @Test
  void aValueThatWasDecodedIsNotTakenForQuestionMarks() {
    assertThat(Head.signedAs("/¦x-amz-meta-a: 日", "/", "", "x-amz-meta-a:?").outcome())
        .isEqualTo("400 InvalidArgument");
  }

  @Test
  void theHostKeepsItsPortAndMayBeAnAuthority() {
    assertThat(HEADER_SIGNED.change("\\.com", ".com:443").outcome()).isEqualTo(WRONG);
    assertThat(HEADER_SIGNED.change("Host", ":authority").outcome()).isEqualTo("verified");
    assertThat(HEADER_SIGNED.plus(":authority: " + Head.HOST).outcome()).isEqualTo("verified");
    assertThat(HEADER_SIGNED.plus(":authority: other").outcome()).isEqualTo(WRONG);
    assertThat(HEADER_SIGNED.plus("Host: other").outcome()).isEqualTo(WRONG);
  }

  @Test
  void onlySomeHeadersHaveToBeSigned() {
    String others = "x-amzn-trace-id: 1¦Date: x¦Content-Type: a/b¦Content-Length: 0¦If-Match: *";
    assertThat(HEADER_SIGNED.plus(others).outcome()).isEqualTo("verified");
    assertThat(PRESIGNED.plus(others + "¦Range: bytes=0-1").outcome()).isEqualTo("verified");
  }

  @Test
  void aPayloadHashCannotBeAddedToAUrl() {
    assertThat(PRESIGNED.plus("x-amz-content-sha256: UNSIGNED-PAYLOAD").outcome())
        .isEqualTo("verified");
    assertThat(PRESIGNED.plus("x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER").outcome())
        .isEqualTo(WRONG);
  }

  @ParameterizedTest
  @ValueSource(strings = {SigV4.TIME, "Fri, 24 May 2013 00:00:00 GMT"})
  void aDateIsSignedConvertedOrAsSent(String time) throws IntegrityException {
    String date = "Fri, 24 May 2013 00:00:00 GMT";
    String canonical = "GET\n/\n\ndate:" + date + "\nhost:h\n\ndate;host\nUNSIGNED-PAYLOAD";
    var head =
        new Head("GET /¦Host: h¦x-amz-content-sha256: UNSIGNED-PAYLOAD¦Date: " + date)
            .plus("Authorization: " + SigV4.authorization(canonical, time));
    assertThat(head.verify(AT_ITS_TIME, KEYS).orElseThrow().seed().timestamp()).isEqualTo(time);
    assertThat(head.outcome(Head.after("PT16M"), KEYS)).isEqualTo("403 RequestTimeTooSkewed");
  }
}

package io.s3integrity.auth;

import static io.s3integrity.auth.Head.KEYS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.s3integrity.call.S3Gate;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.testing.SigV2;
import io.s3integrity.testing.SigV4;
import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SigV2Test {
  private static final RequestAuthenticator ALLOWED = Head.AT_ITS_TIME.withSigV2Allowed();
  private static final String DATE = "Fri, 24 May 2013 00:00:00 GMT";
  private static final String EXPIRES = "1369353600";

  private static Head inHeader(String request, String signature) {
    return new Head(request).plus("Authorization: AWS " + SigV4.ACCESS_KEY + ":" + signature);
  }

  private static Head inUrl(String request, String expires, String signature) {
    String[] lines = (request + "¦Host: h").split("¦", 2);
    return new Head(
        "%s%sAWSAccessKeyId=%s&Expires=%s&Signature=%s¦%s"
            .formatted(
                lines[0],
                lines[0].contains("?") ? "&" : "?",
                SigV4.ACCESS_KEY,
                expires,
                URLEncoder.encode(signature, UTF_8),
                lines[1]));
  }

  /** In the text, T stands for the time. */
  private static List<Head> signedInBothWays(String request, String text) {
    return List.of(
        inHeader(
            request + "¦Date: " + DATE, SigV2.signature(text.replace("|T|", "|" + DATE + "|"))),
        inUrl(request, EXPIRES, SigV2.signature(text.replace("|T|", "|" + EXPIRES + "|"))));
  }

  private static String outcome(Head head) {
    return head.outcome(ALLOWED, KEYS);
  }

  @Test
  void theExamplesOfAmazonsGuideAreVerifiedOnlyIfTheHostAsks() throws IntegrityException {
    Head upload =
        inHeader(
            "PUT /db-backup.dat.gz¦Host: static.awsexamplebucket1.net:8080"
                + "¦Date: Tue, 27 Mar 2007 21:06:08 +0000¦x-amz-acl: public-read"
                + "¦content-type: application/x-download¦Content-MD5: 4gJE4saaMU4BqNR0kLY+lw=="
                + "¦X-Amz-Meta-ReviewedBy: joe@awsexamplebucket1.net"
                + "¦X-Amz-Meta-ReviewedBy: jane@awsexamplebucket1.net"
                + "¦X-Amz-Meta-FileChecksum: 0x02661779¦X-Amz-Meta-ChecksumAlgorithm: crc32"
                + "¦Content-Encoding: gzip",
            "dKZcB+bz2EPXgSdXZp9ozGeOM4I=");
    RequestAuthenticator anyTime = ALLOWED.withoutClockChecks();
    for (Head head :
        List.of(
            inHeader(
                "GET /awsexamplebucket1/photos/puppy.jpg¦Date: Tue, 27 Mar 2007 19:36:42 +0000",
                "qgk2+6Sv9/oM7G3qLEjTH1a1l1g="),
            inHeader(
                "GET /awsexamplebucket1/?acl¦Date: Tue, 27 Mar 2007 19:44:46 +0000",
                "82ZHiFIjc+WbcwFKGUVEQspPn+0="),
            upload.change("PUT /", "PUT /static.awsexamplebucket1.net/"),
            inUrl("GET /johnsmith/photos/puppy.jpg", "1175139620", "NpgCjnDzrM+WFzoENXmpNDUsSn8="),
            inUrl("GET /johnsmith/photos/puppy.jpg", "1175139620", "NpgCjnDzrM+WFzoENXmpNDUsSn8=")
                .change("%2B", "+"))) {
      assertThat(head.outcome(anyTime, KEYS)).isEqualTo("verified");
      assertThat(head.outcome()).isEqualTo("400 InvalidRequest");
    }
    PendingSignature hosted =
        anyTime
            .read("PUT", upload.target(), upload.headers(), "static.awsexamplebucket1.net")
            .orElseThrow();
    assertThat(hosted.verify(KEYS.find(hosted.credential())).credential())
        .isEqualTo(new Credential(SigV4.ACCESS_KEY, Optional.empty(), "sigv2"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '^',
      textBlock =
          """
      GET /                                         ^ GET|||T|/
      GET /b?list-type=2&prefix=a                   ^ GET|||T|/b/
      GET /b/?versions                              ^ GET|||T|/b?versions
      GET /b/a%2fb+c%C3%A9                          ^ GET|||T|/b/a%2fb+c%C3%A9
      POST /b/k?uploads=                            ^ POST|||T|/b/k?uploads
      POST /b/k?uploads=                            ^ POST|||T|/b/k?uploads=
      PUT /b?analytics&id=1                         ^ PUT|||T|/b?analytics
      PUT /b/k?uploadId=a%2Fb&x-id=U&partNumber=1   ^ PUT|||T|/b/k?partNumber=1&uploadId=a/b
      GET /b/k?response-content-type=a%26b+%C3%A9   ^ GET|||T|/b/k?response-content-type=a&b Ã©
      PUT /b/k?X-Amz-Meta-B=c%20d¦x-amz-meta-a: b  c ^ PUT|||T|x-amz-meta-a:b  c|x-amz-meta-b:c d|/b/k
      PUT /b/k?x-amz-acl=a¦x-amz-acl: a             ^ PUT|||T|x-amz-acl:a|/b/k
      PUT /b/k?content-type=a%2Fb¦Content-Type: a/b ^ PUT||a/b|T|/b/k
      PUT /b/k?x-amz-copy-source=b%2Fj              ^ PUT|||T|x-amz-copy-source:b/j|/b/k
      """)
  void aRequestIsSignedAsClientsSignIt(String request, String text) {
    assertThat(signedInBothWays(request, text)).map(SigV2Test::outcome).containsOnly("verified");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '^',
      textBlock =
          """
      DELETE /b/k                                  ^ PUT|||T|/b/k   ^ 403 SignatureDoesNotMatch
      PUT /b/k/                                    ^ PUT|||T|/b/k   ^ 403 SignatureDoesNotMatch
      PUT /b/k?acl                                 ^ PUT|||T|/b/k   ^ 403 SignatureDoesNotMatch
      PUT /b/k?%61cl                               ^ PUT|||T|/b/k   ^ 403 SignatureDoesNotMatch
      PUT /b/k¦x-amz-acl: a                        ^ PUT|||T|/b/k   ^ 403 SignatureDoesNotMatch
      PUT /b/k?x-amz-copy-source=b%2Fj             ^ PUT|||T|/b/k   ^ 403 SignatureDoesNotMatch
      PUT /b/k¦Content-Type: a                     ^ PUT|||T|/b/k   ^ 403 SignatureDoesNotMatch
      PUT /b/k?content-type=a                      ^ PUT|||T|/b/k   ^ 403 SignatureDoesNotMatch
      PUT /b/k?content-type=a                      ^ PUT||a|T|/b/k  ^ 403 SignatureDoesNotMatch
      PUT /b/k?Content-Type=text/html¦Content-Type: a ^ PUT||a|T|/b/k ^ 403 SignatureDoesNotMatch
      PUT /b/k?content-md5=a                       ^ PUT|a||T|/b/k  ^ 403 SignatureDoesNotMatch
      PUT /b/k?x-amz-checksum-sha1=a               ^ PUT|||T|x-amz-checksum-sha1:a|/b/k  ^ 403 SignatureDoesNotMatch
      PUT /b/k?x-amz-content-sha256=a              ^ PUT|||T|x-amz-content-sha256:a|/b/k ^ 403 SignatureDoesNotMatch
      PUT /b/k?retention                           ^ PUT|||T|/b/k   ^ 403 AccessDenied
      PUT /b/k?legal-hold=1                        ^ PUT|||T|/b/k   ^ 403 AccessDenied
      PUT /b/k?inventedNextYear                    ^ PUT|||T|/b/k   ^ 403 AccessDenied
      GET /b/k?attributes                          ^ GET|||T|/b/k   ^ 403 AccessDenied
      DELETE /b?encryption                         ^ DELETE|||T|/b/ ^ 403 AccessDenied
      PUT /b/k?x-amz-acl=b¦x-amz-acl: a            ^ PUT|||T|x-amz-acl:a|/b/k           ^ 400 InvalidArgument
      PUT /b/k?x-amz-acl=a&x-amz-acl=b             ^ PUT|||T|x-amz-acl:a,b|/b/k         ^ 400 InvalidArgument
      PUT /b/k?x-amz-a=1%0Ax-amz-b:2               ^ PUT|||T|x-amz-a:1|x-amz-b:2|/b/k   ^ 400 InvalidArgument
      PUT /b/k?x-amz-a:1=2                         ^ PUT|||T|x-amz-a:1:2|/b/k           ^ 400 InvalidArgument
      PUT /b/k¦x-amz-copy-source: b/a¦x-amz-copy-source: c ^ PUT|||T|x-amz-copy-source:b/a,c|/b/k ^ 400 InvalidArgument
      GET /b/k?response-expires=0%26versionId%3D1  ^ GET|||T|/b/k?response-expires=0&versionId=1 ^ 400 InvalidArgument
      """)
  void aSignatureServesNoOtherRequest(String request, String text, String outcome) {
    assertThat(signedInBothWays(request, text)).map(SigV2Test::outcome).containsOnly(outcome);
  }

  @Test
  void aFoldedHeaderIsUnfoldedAndACharacterIsOneByte() {
    assertThat(
            signedInBothWays("PUT /b/k¦x-amz-meta-a: b \r\n\tc", "PUT|||T|x-amz-meta-a:b c|/b/k"))
        .map(SigV2Test::outcome)
        .containsOnly("verified");
    assertThat(signedInBothWays("PUT /b/k¦x-amz-meta-a: €", "PUT|||T|x-amz-meta-a:?|/b/k"))
        .map(SigV2Test::outcome)
        .containsOnly("403 SignatureDoesNotMatch");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '^',
      textBlock =
          """
      0 ^ :[\\w+/=]+$      ^                              ^ 400 InvalidArgument
      0 ^ ¦Date: .*GMT     ^                              ^ 403 AccessDenied
      0 ^ Fri.*GMT         ^ soon                         ^ 403 AccessDenied
      0 ^ 2013             ^ 1950                         ^ 403 AccessDenied
      0 ^ 00:00:00         ^ 00:15:01                     ^ 403 RequestTimeTooSkewed
      0 ^ AKIA             ^ BKIA                         ^ 403 InvalidAccessKeyId
      0 ^ /k               ^ /k?Signature=a               ^ 400 InvalidArgument
      1 ^ AWSAccessKeyId   ^ a                            ^ 403 AccessDenied
      1 ^ Expires          ^ a                            ^ 403 AccessDenied
      1 ^ Signature        ^ a                            ^ 403 AccessDenied
      1 ^ Expires=         ^ Expires=-                    ^ 403 AccessDenied
      1 ^ 1369353600       ^ 1369353599                   ^ 403 AccessDenied
      1 ^ 1369353600       ^ 9223372036854775807          ^ 403 SignatureDoesNotMatch
      1 ^ Expires          ^ Expires=1&Expires            ^ 400 AuthorizationQueryParametersError
      1 ^ Expires          ^ X-Amz-Signature=a&Expires    ^ 400 InvalidArgument
      """)
  void aFaultGetsS3sAnswer(int way, String pattern, String replacement, String outcome) {
    Head head = signedInBothWays("GET /b/k", "GET|||T|/b/k").get(way).change(pattern, replacement);

    assertThat(head.outcome(ALLOWED.withAnonymousAllowed(), KEYS)).isEqualTo(outcome);
  }

  @Test
  void theAmazonDateRulesAndIsSignedAsALine() {
    String request = "GET /b/k¦Date: Thu, 01 Jan 1970 00:00:00 GMT¦x-amz-date: " + DATE;

    assertThat(outcome(inHeader(request, SigV2.signature("GET||||x-amz-date:" + DATE + "|/b/k"))))
        .isEqualTo("verified");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"GET /b/k?x-amz-security-token=t0ken", "GET /b/k¦x-amz-security-token: t0ken"})
  void aTokenReachesTheLookupAndNoError(String request) throws IntegrityException {
    for (Head head : signedInBothWays(request, "GET|||T|x-amz-security-token:t0ken|/b/k")) {
      assertThat(head.verify(ALLOWED, KEYS).orElseThrow().credential().sessionToken())
          .contains("t0ken");
      assertThat(head.change("/k", "/j").refusal(ALLOWED).toXml())
          .contains("x-amz-security-token:(hidden)\n/b/j</StringToSign>")
          .doesNotContain("t0ken", "74 30 6b");
    }
  }

  @Test
  void onlyTheSecretItselfCanCheckIt() {
    Head head = signedInBothWays("GET /b/k", "GET|||T|/b/k").get(0);

    assertThat(
            head.outcome(ALLOWED, unused -> Optional.of(SigningKey.fromDerivedKey(new byte[32]))))
        .isEqualTo("403 InvalidAccessKeyId");
    assertThat(head.outcome(ALLOWED, KeyLookup.of(SigV4.ACCESS_KEY, "")))
        .isEqualTo("403 SignatureDoesNotMatch");
  }

  @ParameterizedTest
  @CsvSource({
    "/k, b.s3, true",
    "/b/k, s3, true",
    "/k, c.s3, false",
    "/b/k, c.s3, false",
    "/k, b.other, false"
  })
  void aGateTiesTheSignatureToTheBucketThatItFinds(String path, String host, boolean isVerified) {
    S3Gate gate = S3Gate.authenticating(ALLOWED, KEYS).withDomains("s3");
    Head head = signedInBothWays("GET " + path + "¦Host: " + host, "GET|||T|/b/k").get(0);

    IntegrityException refusal =
        catchThrowableOfType(
            IntegrityException.class, () -> gate.admit("GET", head.target(), head.headers()));

    assertThat(Optional.ofNullable(refusal).map(IntegrityException::code))
        .isEqualTo(isVerified ? Optional.empty() : Optional.of("SignatureDoesNotMatch"));
  }
}

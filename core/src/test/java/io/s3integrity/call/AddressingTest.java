package io.s3integrity.call;

import static io.s3integrity.call.Calls.GATE;
import static io.s3integrity.call.Calls.HELLO;
import static io.s3integrity.call.Calls.admit;
import static io.s3integrity.call.Calls.outcome;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.testing.SeededProperty;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressingTest {
  private static final S3Gate HOSTED = GATE.withDomains("example.com", "s3.example.com", "0.0.1");

  private static String where(S3Gate gate, String line, String headers) throws Exception {
    return outcome(
        () -> {
          S3Call call = admit(gate, line, headers);
          return Stream.of(call.name(), call.bucket(), call.key())
              .flatMap(Optional::stream)
              .collect(Collectors.joining(" "));
        });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      /b/k             |                                  | GetObject b k
      /b/k             | Host:                            | GetObject b k
      /b/k             | Host: example.com                | GetObject b k
      /b/k             | Host: S3.Example.com.:9000       | GetObject b k
      /b/k             | Host: b.example.com              | GetObject b b/k
      /k               | Host: A.B.s3.Example.com.:9000   | GetObject a.b k
      /k               | Host: b.example.com:             | GetObject b k
      /                | Host: b.example.com              | ListObjects b
      /?list-type=2    | Host: b.example.com              | ListObjectsV2 b
      //k              | Host: b.example.com              | GetObject b /k
      /%2F             | Host: b.example.com              | GetObject b /
      /b/k             | Host: notexample.com             | GetObject b k
      /b/k             | Host: b.example.com.evil         | GetObject b k
      /b/k             | Host: 127.0.0.1:9000             | GetObject b k
      /b/k             | Host: [::1]:9000                 | GetObject b k
      /b/k             | Host: [::1]                      | GetObject b k
      /k               | Host: .example.com               | 400 InvalidBucketName
      /k               | Host: a/b.example.com            | 400 InvalidBucketName
      /k               | Host: a%2Fb.example.com          | 400 InvalidBucketName
      /k               | Host: a.example.com; Host: b.example.com | 400 InvalidRequest
      http://B.example.com:80/k | Host: b.example.com     | GetObject b k
      http://b.example.com | Host: b.example.com          | ListObjects b
      http://b.example.com/k |                            | GetObject b k
      http://a.example.com/k | Host: b.example.com        | 400 InvalidRequest
      /                |                                  | ListBuckets
      /b/              |                                  | ListObjects b
      /b//k/           |                                  | GetObject b /k/
      /b%2Fk           |                                  | GetObject b k
      /b/%2540         |                                  | GetObject b %40
      /b/A+%20%C3%A9   |                                  | GetObject b A+ é
      /b/a/../../c     |                                  | GetObject b a/../../c
      //k              |                                  | 400 InvalidBucketName
      /b/%FF           |                                  | 400 InvalidURI
      /b/%C0%AF        |                                  | 400 InvalidURI
      /b/%ED%A0%80     |                                  | 400 InvalidURI
      /b/%4            |                                  | 400 InvalidURI
      /b?prefix=%FF    |                                  | 400 InvalidURI
      b/k              |                                  | 400 InvalidURI
      """)
  void findsTheBucketAndKey(String target, String headers, String expected) throws Exception {
    assertThat(where(HOSTED, "GET " + target, headers)).isEqualTo(expected);
  }

  @Test
  void theAuthorityOfHttp2CountsAsTheHost() throws IOException {
    assertThat(
            HOSTED.admit("GET", "/k", Headers.of(Map.of(":authority", "b.example.com"))).bucket())
        .contains("b");
    assertThatThrownBy(
            () ->
                HOSTED.admit(
                    "GET",
                    "/k",
                    Headers.of(Map.of(":authority", "b.example.com", "Host", "a.example.com"))))
        .hasMessageStartingWith("InvalidRequest");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Example.COM",
        "example.com.",
        "example.com:9000",
        " example.com ",
        "*.example.com",
        ".example.com",
        "http://example.com:9000/"
      })
  void aDomainCanBeWrittenAsPeopleDo(String domain) throws Exception {
    assertThat(where(GATE.withDomains(domain), "GET /k", "Host: b.example.com"))
        .isEqualTo("GetObject b k");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ".", "a b", "a..b", "example.com/s3", "[::1]", "example.com:x"})
  void whatIsNoDomainIsRefused(String domain) {
    assertThatIllegalArgumentException().isThrownBy(() -> GATE.withDomains(domain));
  }

  @ParameterizedTest
  @CsvSource({"k, 1024", "%C3%A9, 512", "%E2%82%AC, 341", "%F0%9F%98%80, 256"})
  void aKeyHasAtMost1024Bytes(String character, int most) throws Exception {
    String longest = "/b/" + character.repeat(most);
    assertThat(where(GATE, "GET " + longest, "")).startsWith("GetObject");
    assertThat(where(GATE, "GET " + longest + character, "")).isEqualTo("400 KeyTooLongError");
    assertThat(where(GATE, "PUT /b/k", "x-amz-copy-source: " + longest + character))
        .isEqualTo("400 KeyTooLongError");
  }

  @Test
  void aPlusIsReadAsTheSignatureReadsIt() throws Exception {
    var authenticator = RequestAuthenticator.create().withAnonymousAllowed();
    KeyLookup keys = KeyLookup.of("a", "b");
    assertThat(where(S3Gate.authenticating(authenticator, keys), "GET /b/+%2B", ""))
        .isEqualTo("GetObject b ++");
    assertThat(
            where(
                S3Gate.authenticating(authenticator.withPlusInPathAsSpace(), keys),
                "GET /b/a+%2B",
                ""))
        .isEqualTo("GetObject b a +");
  }

  @Provide
  Arbitrary<String> keys() {
    return Arbitraries.of(
            "a",
            "/",
            ".",
            "..",
            "+",
            " ",
            "%",
            "%2F",
            "?",
            "&",
            "=",
            "#",
            "é",
            "\uD83D\uDE00",
            "\0",
            "\n",
            "?versionId=1")
        .list()
        .ofMinSize(1)
        .ofMaxSize(8)
        .map(pieces -> String.join("", pieces));
  }

  @SeededProperty
  void aKeyThatTheJdkHasEscapedComesBackEverywhere(
      @ForAll("keys") String key, @ForAll boolean keepsSlashes) throws IOException {
    String all = URLEncoder.encode(key, UTF_8).replace("+", "%20");
    String escaped = keepsSlashes ? all.replace("%2F", "/") : all;

    assertThat(
            List.of(
                ((ReadCall) admit(HOSTED, "GET /b/" + escaped, "")).address(),
                ((PutCall) admit(HOSTED, "PUT /" + escaped, HELLO + "Host: b.example.com"))
                    .address(),
                ((CopyCall) admit(HOSTED, "PUT /c/d", "x-amz-copy-source: b/" + escaped)).source()))
        .containsOnly(new Address("b", key));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      /b/k                              | 'b/k'
      b%2Fa+b%2B                        | 'b/a b+'
      %2Fb//k                           | 'b//k'
      src/a%20b%2Bc/d%3Fe?versionId=v%2B1 | 'src/a b+c/d?e?versionId=v+1'
      b/k?versionId=null                | 'b/k?versionId=null'
      b/k?versionId=                    | 400 InvalidArgument
      b/k?x                             | 400 InvalidArgument
      b/k?versionId=1&x                 | 400 InvalidArgument
      b                                 | 400 InvalidArgument
      b/                                | 400 InvalidArgument
      //k                               | 400 InvalidArgument
      ""                                | 400 InvalidArgument
      b/%FF                             | 400 InvalidArgument
      b/%                               | 400 InvalidArgument
      b/k; x-amz-copy-source: b/j       | 400 InvalidArgument
      arn:aws:s3:r:1:accesspoint/a/object/k | 501 NotImplemented
      """)
  void findsTheSourceOfACopy(String source, String expected) throws Exception {
    assertThat(
            outcome(
                () ->
                    ((CopyCall)
                            admit(
                                GATE.withVersionIds(), "PUT /c/d", "x-amz-copy-source: " + source))
                        .source()))
        .isEqualTo(expected);
  }

  @Test
  void aVersionIsNeverTakenForTheCurrentObject() throws Exception {
    assertThat(admit(ReadCall.class, "GET /b/k?versionId=null", "").address())
        .isEqualTo(new Address("b", "k"));
    assertThat(
            ((ReadCall) admit(GATE.withVersionIds(), "GET /b/k?versionId=7", ""))
                .address()
                .versionId())
        .contains("7");
    assertThat(
            List.of(
                where(GATE, "GET /b/k?versionId=7", ""),
                where(GATE, "DELETE /b/k?versionId=7", ""),
                where(GATE, "PUT /b/k", "x-amz-copy-source: b/j?versionId=7"),
                where(GATE.withVersionIds(), "PUT /b/k?versionId=7", "x-amz-copy-source: b/j"),
                where(GATE.withVersionIds(), "DELETE /b/k?versionId=7&versionId=8", "")))
        .containsOnly("400 InvalidArgument");
  }

  @ParameterizedTest
  @CsvSource({
    "a.b-c, true, true",
    "ab, false, false",
    "Abc, false, false",
    "a_c, false, false",
    "-bc, false, false",
    "a..c, false, false",
    "192.168.5.4, false, false",
    "xn--a, true, false",
    "a--x-s3, true, false"
  })
  void onlyANewBucketsNameIsChecked(String name, boolean inCompatible, boolean inStrict)
      throws Exception {
    S3Gate strict = GATE.withPolicy(UploadPolicy.strict());
    assertThat(where(GATE, "PUT /" + name, ""))
        .isEqualTo(inCompatible ? "CreateBucket " + name : "400 InvalidBucketName");
    assertThat(where(strict, "PUT /" + name, ""))
        .isEqualTo(inStrict ? "CreateBucket " + name : "400 InvalidBucketName");
    assertThat(where(strict, "HEAD /" + name, "")).isEqualTo("HeadBucket " + name);
  }
}

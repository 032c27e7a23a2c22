package io.s3integrity.call;

import static io.s3integrity.call.Forms.AUTHENTICATOR;
import static io.s3integrity.call.Forms.GATE;
import static io.s3integrity.call.Forms.KEYS;
import static io.s3integrity.testing.Form.signed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.s3integrity.auth.Credential;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import io.s3integrity.testing.Form;
import io.s3integrity.testing.SigV4;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a form's fields and policy make of its call and its answer. */
class FormFieldsTest {
  private static final S3Gate OPEN = S3Gate.withoutAuthentication();
  private static final String ETAG = '"' + Calls.HELLO_MD5 + '"';

  private static Forms.Taken send(S3Gate gate, Form form) throws IOException {
    return Forms.READ.send(gate, form.post());
  }

  @Test
  void theExampleOfAmazonsGuideIsVerified() throws IOException {
    String policy =
        "eyAiZXhwaXJhdGlvbiI6ICIyMDE1LTEyLTMwVDEyOjAwOjAwLjAwMFoiLA0KICAiY29uZGl0aW9ucyI6IFsNCiAgICB7ImJ1Y2tldCI6ICJzaWd2NGV4YW1wbGVidWNrZXQifSwNCiAgICBbInN0YXJ0cy13aXRoIiwgIiRrZXkiLCAidXNlci91c2VyMS8iXSwNCiAgICB7ImFjbCI6ICJwdWJsaWMtcmVhZCJ9LA0KICAgIHsic3VjY2Vzc19hY3Rpb25fcmVkaXJlY3QiOiAiaHR0cDovL3NpZ3Y0ZXhhbXBsZWJ1Y2tldC5zMy5hbWF6b25hd3MuY29tL3N1Y2Nlc3NmdWxfdXBsb2FkLmh0bWwifSwNCiAgICBbInN0YXJ0cy13aXRoIiwgIiRDb250ZW50LVR5cGUiLCAiaW1hZ2UvIl0sDQogICAgeyJ4LWFtei1tZXRhLXV1aWQiOiAiMTQzNjUxMjM2NTEyNzQifSwNCiAgICB7IngtYW16LXNlcnZlci1zaWRlLWVuY3J5cHRpb24iOiAiQUVTMjU2In0sDQogICAgWyJzdGFydHMtd2l0aCIsICIkeC1hbXotbWV0YS10YWciLCAiIl0sDQoNCiAgICB7IngtYW16LWNyZWRlbnRpYWwiOiAiQUtJQUlPU0ZPRE5ON0VYQU1QTEUvMjAxNTEyMjkvdXMtZWFzdC0xL3MzL2F3czRfcmVxdWVzdCJ9LA0KICAgIHsieC1hbXotYWxnb3JpdGhtIjogIkFXUzQtSE1BQy1TSEEyNTYifSwNCiAgICB7IngtYW16LWRhdGUiOiAiMjAxNTEyMjlUMDAwMDAwWiIgfQ0KICBdDQp9";
    String page = "http://sigv4examplebucket.s3.amazonaws.com/successful_upload.html";
    String scope = "20151229/us-east-1/s3/aws4_request";
    Form form =
        Form.anonymous()
            .with("key", "user/user1/${filename}")
            .plus("acl", "public-read")
            .plus("success_action_redirect", page)
            .plus("Content-Type", "image/jpeg")
            .plus("x-amz-meta-uuid", "14365123651274")
            .plus("x-amz-server-side-encryption", "AES256")
            .plus("X-Amz-Credential", SigV4.ACCESS_KEY + "/" + scope)
            .plus("X-Amz-Algorithm", "AWS4-HMAC-SHA256")
            .plus("X-Amz-Date", "20151229T000000Z")
            .plus("x-amz-meta-tag", "")
            .plus("Policy", policy)
            .plus(
                "X-Amz-Signature",
                "8afdbf4008c03f22c2cd3cdb72e4afbb1f6a588f3255ac628749a66d7f09699e");

    PutCall call = Forms.READ.send(GATE, form.post().to("/sigv4examplebucket/")).call;

    assertThat(call.name()).contains("PostObject");
    assertThat(call.key()).contains("user/user1/a.txt");
    assertThat(call.signer()).contains(new Credential(SigV4.ACCESS_KEY, Optional.empty(), scope));
    assertThat(call.headers())
        .contains(
            entry("x-amz-acl", "public-read"), entry("x-amz-server-side-encryption", "AES256"));
    assertThat(call.answer().status()).isEqualTo(303);
    assertThat(call.answer().headers().get("location"))
        .isEqualTo(
            page
                + "?bucket=sigv4examplebucket&key=user%2Fuser1%2Fa.txt&etag=%22"
                + Calls.HELLO_MD5
                + "%22");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "['content-length-range',5,5]",
        "['content-length-range','5','99999999999999999999']",
        "['StArTs-WiTh','$KeY','up/'],{'bUcKeT':'bucket'}",
        "[ 'eq' ,\r\n\t'\\$key', '\\u0075p\\/k' , ] ,"
      })
  void conditionsThatHold(String conditions) throws IOException {
    assertThat(send(GATE, signed(conditions).plus("x-ignore-a", "\u00ff")).outcome())
        .isEqualTo("204");
  }

  @Test
  void aPolicyIsComparedAsTextAndMayHaveBrokenLines() throws IOException {
    Form form = signed("{'x-amz-meta-a':'é'},{'x-ignore-b':'\\v\\n'}");
    String policy = form.fields().get(4).getValue().replaceAll(".{60}", "$0\n");

    Forms.Taken taken =
        send(
            GATE,
            Form.withPolicyField(policy).plus("x-amz-meta-a", "Ã©").plus("x-ignore-b", "\13\n"));

    assertThat(taken.value.headers()).containsEntry("x-amz-meta-a", "Ã©");
    assertThat(taken.call.parameters()).containsEntry("x-amz-meta-a", "é");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      name="file"; filename="C:\\photos\\a b.png"   | up/a b.png
      name="file"; filename="../../a.png"           | up/a.png
      name="file"; filename="a\\"; b.png"           | up/a"; b.png
      name="file"; filename="a;name=b"              | up/a;name=b
      name="file"; filename="${filename}$1"         | up/${filename}$1
      name="file"; filename="dir\\"                 | up/
      filename=a.png ; NAME=File                    | up/a.png
      name=file; filename=a; filename*=UTF-8'en'%62 | up/b
      name=file                                     | up/${filename}
      """)
  void theFilesNameGoesIntoTheFields(String disposition, String key) throws IOException {
    String body =
        Form.part("name=key; filename=other", "up/${filename}")
            + Form.part(disposition, "hello").strip()
            + Form.afterFile();

    assertThat(Forms.READ.send(OPEN, Form.Post.of(body)).call.key()).contains(key);
  }

  @Test
  void onlyFieldsDescribeTheObjectAndNoFieldPassesForAnotherHeader() throws IOException {
    Form.Post post =
        Form.anonymous()
            .with("key", " k ")
            .plus("Content-Language", "de")
            .plus("X-Forwarded-User", "root")
            .plus(
                "tagging",
                "<Tagging><TagSet><Tag><Key>a b</Key><Value>&amp;</Value></Tag></TagSet></Tagging>")
            .post()
            .to("/bucket?x-amz-meta-q=1&x-amz-acl=public-read&t=1")
            .plus("Cache-Control: max-age=0")
            .plus("x-amz-meta-h: 1")
            .plus("x-amz-acl: public-read")
            .plus("Origin: o");

    Forms.Taken taken = Forms.READ.send(OPEN, post);

    assertThat(taken.call.key()).contains(" k ");
    assertThat(taken.value.headers())
        .isEqualTo(Map.of("content-language", "de", "content-type", "binary/octet-stream"));
    assertThat(taken.call.headers())
        .isEqualTo(
            Map.of(
                "content-language", "de",
                "x-amz-tagging", "a%20b=%26",
                "origin", "o",
                "host", "h",
                "transfer-encoding", "chunked"));
    assertThat(taken.call.parameters())
        .containsOnlyKeys("key", "content-language", "x-forwarded-user", "tagging");
  }

  @Test
  void aConditionInAFieldOrAHeaderIsEvaluated() throws IOException {
    for (Form.Post post :
        List.of(
            Form.anonymous().plus("If-Match", ETAG).post(),
            Form.anonymous().post().plus("If-Match: " + ETAG))) {
      assertThat(Forms.READ.send(OPEN, post).outcome()).isEqualTo("404 NoSuchKey");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      success_action_status   | 200                   | 200 |
      success_action_status   | 201                   | 201 |
      success_action_status   | 404                   | 204 |
      success_action_redirect | javascript:alert(1)   | 204 |
      success_action_redirect | /relative             | 204 |
      success_action_redirect | https://a/b?c=%20#d   | 303 | https://a/b?c=%20&RESULT#d
      success_action_redirect | http://a/Ã© b         | 303 | http://a/%C3%A9%20b?RESULT
      redirect                | http://a              | 303 | http://a?RESULT
      """)
  void theSuccessIsTheOneThatTheFormAsksFor(String field, String value, int status, String location)
      throws IOException {
    Form form = Form.anonymous().with("key", "a <&>").plus(field, value);
    String result = "bucket=bucket&key=a%20%3C%26%3E&etag=%22" + Calls.HELLO_MD5 + "%22";

    Client.Response answer = Calls.received(send(OPEN, form).call.answer());

    assertThat(answer.status()).isEqualTo(status);
    assertThat(answer.headers())
        .contains(
            entry("etag", ETAG),
            entry("x-amz-checksum-crc64nvme", "M3eFcAZSQlc="),
            entry(
                "location",
                Objects.toString(location, "http://h/bucket/a%20%3C%26%3E")
                    .replace("RESULT", result)));
    if (status == 201) {
      assertThat(answer.text())
          .endsWith(
              "<Location>http://h/bucket/a%20%3C%26%3E</Location><Bucket>bucket</Bucket>"
                  + "<Key>a &lt;&amp;&gt;</Key><ETag>"
                  + ETAG
                  + "</ETag></PostResponse>");
    } else {
      assertThat(answer.body()).isEmpty();
    }
  }

  @Test
  void aRedirectCannotAddAHeader() throws IOException {
    Form form = Form.anonymous().plus("success_action_redirect", "http://a/\r\nSet-Cookie: b");

    assertThat(send(OPEN, form).call.answer().headers().get("location")).doesNotContain("\n");
  }

  @Test
  void errorsHaveS3sWordsAndNoSecret() throws IOException {
    Form badToken = signed("{'x-amz-security-token':'right'}").plus("x-amz-security-token", "x");
    Form forged = signed().with("policy", "e30=");

    assertThat(send(GATE, signed("{'key':'j'}")).refusal.error().message())
        .isEqualTo(
            "Invalid according to Policy: Policy Condition failed: [\"eq\", \"$key\", \"j\"]");
    assertThat(send(GATE, signed().plus("Acl", "a")).refusal.error().message())
        .isEqualTo("Invalid according to Policy: Extra input fields: acl");
    assertThat(send(GATE, badToken).refusal.toXml()).doesNotContain("right");
    assertThat(send(GATE, forged).refusal.error().details()).containsEntry("StringToSign", "e30=");
    assertThat(send(GATE, signed().with("x-amz-credential", "c")).refusal.error().details())
        .isEqualTo(Map.of("ArgumentName", "X-Amz-Credential", "ArgumentValue", "c"));
    assertThat(send(GATE, signed("['content-length-range',1,3]")).refusal.error().details())
        .isEqualTo(Map.of("ProposedSize", "5", "MaxSizeAllowed", "3"));
  }

  @ParameterizedTest
  @CsvSource({"-P30D, 204", "P7D, 204", "P7DT1S, 403 AccessDenied"})
  void aFormHasNoSkewButLastsAWeekAtMost(Duration later, String outcome) throws IOException {
    Form form =
        Form.withPolicy(
            "{'expiration':'2099-01-01T00:00:00Z','conditions':[" + Form.USUAL_CONDITIONS + "]}");
    var authenticator = AUTHENTICATOR.withClock(Clock.offset(SigV4.CLOCK, later));

    assertThat(send(S3Gate.authenticating(authenticator, KEYS), form).outcome()).isEqualTo(outcome);
  }

  @Test
  void theHostsBoundsHoldBesideThePolicys() throws IOException {
    Form form = signed("['content-length-range',2,6]");
    Map<List<Integer>, String> outcomes =
        Map.of(
            List.of(0, 4), "400 EntityTooLarge",
            List.of(0, 1), "400 EntityTooLarge",
            List.of(6, 9), "400 EntityTooSmall",
            List.of(7, 9), "400 EntityTooSmall",
            List.of(5, 5), "204");
    for (Map.Entry<List<Integer>, String> row : outcomes.entrySet()) {
      var policy = UploadPolicy.strict().withSizeBounds(row.getKey().get(0), row.getKey().get(1));
      assertThat(send(GATE.withPolicy(policy), form).outcome()).isEqualTo(row.getValue());
    }
  }

  @Test
  void theAuthenticatorsOptionsHoldForForms() throws IOException {
    S3Gate lenient =
        S3Gate.authenticating(AUTHENTICATOR.withAnonymousAllowed().withSigV2Allowed(), KEYS);
    S3Gate elsewhere = S3Gate.authenticating(AUTHENTICATOR.withRegions("eu-west-1"), KEYS);
    Form withToken = signed("{'x-amz-security-token':'t'}").plus("x-amz-security-token", "t");
    Form sigV2 = Form.signedWithSigV2();

    assertThat(send(lenient, Form.anonymous()).call.signer()).isEmpty();
    assertThat(send(lenient, withToken).call.signer().orElseThrow().sessionToken()).contains("t");
    assertThat(send(lenient, sigV2).call.signer().orElseThrow().scope()).isEqualTo("sigv2");
    assertThat(send(lenient, sigV2.with("key", "j")).outcome()).isEqualTo("403 AccessDenied");
    assertThat(send(lenient, sigV2.with("signature", "a")).outcome())
        .isEqualTo("403 SignatureDoesNotMatch");
    assertThat(send(lenient, sigV2.without("signature")).refusal.error().message())
        .isEqualTo(
            "Bucket POST must contain a field named 'Signature'.  If it is specified, please check the order of the fields.");
    for (String field : List.of("AWSAccessKeyId", "policy")) {
      assertThat(send(lenient, sigV2.without(field)).outcome()).isEqualTo("400 InvalidArgument");
    }
    assertThat(send(elsewhere, signed()).outcome()).isEqualTo("400 InvalidArgument");
  }

  @Test
  void withoutAuthenticationAFormStillKeepsToItsPolicy() throws IOException {
    Form form =
        Form.withPolicy(
                "{'expiration':'9999-01-01T00:00:00Z','conditions':[['content-length-range',0,5],"
                    + Form.USUAL_CONDITIONS
                    + "]}")
            .with("x-amz-signature", "anything");

    assertThat(send(OPEN, form).outcome()).isEqualTo("204");
    assertThat(send(OPEN, form.with("key", "k")).outcome()).isEqualTo("403 AccessDenied");
    assertThat(send(OPEN, form.withFile("hello!")).outcome()).isEqualTo("400 EntityTooLarge");
    assertThat(send(OPEN, signed()).refusal).hasMessageContaining("Policy expired.");
  }

  @Test
  void theBucketCanBeInTheHost() throws IOException {
    Headers headers = Headers.of(Map.of("Host", "bucket.h", "Content-Type", Form.TYPE));
    var request = new Forms.Request("POST", "/", headers, List.of(Form.bytes(signed().body())));

    assertThat(Forms.READ.send(GATE.withDomains("h"), request).call.answer().headers())
        .containsEntry("location", "http://bucket.h/up%2Fk");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/", "/bucket/k", "/bucket?uploads", "/bucket?inventedNextYear"})
  void aFormToAnyOtherPlaceIsNoUploadAndIsLeftUnread(String target) throws IOException {
    var body = Bytes.stream(Form.bytes(signed().body()));

    S3Call call = OPEN.admit("POST", target, Headers.of(signed().post().lines()), body);

    assertThat(call.notImplemented().status()).isEqualTo(501);
    assertThat(call).isInstanceOf(OtherCall.class);
    assertThat(body.available()).isEqualTo(signed().body().length());
  }

  @Test
  void aHostCanStillServeAPostOfItsOwn() throws IOException {
    var body = Calls.stream("{}");
    Headers headers = Headers.of(Map.of("Content-Type", "application/json", "Content-Length", "2"));

    var call = (OtherCall) OPEN.admit("POST", "/admin", headers, body);
    call.readBody(body);

    assertThat(call.payload()).asString().isEqualTo("{}");
    assertThat(call.notImplemented().error().details())
        .containsEntry(
            "Condition", "Bucket POST must be of the enclosure-type multipart/form-data");
  }

  @Test
  void aHostWithItsOwnParserHasThePolicyAppliedByTheTwoPieces() throws Exception {
    Headers fields = Headers.of(signed("['content-length-range',0,4]").fields());
    Optional<SigningKey> key = Optional.of(SigningKey.fromSecret(SigV4.SECRET));

    assertThat(
            Calls.outcome(() -> AUTHENTICATOR.readForm("other", fields).orElseThrow().verify(key)))
        .isEqualTo("403 AccessDenied");
    assertThat(
            Calls.outcome(
                () ->
                    UploadRequest.parseForm(fields, UploadPolicy.compatible())
                        .open(Calls.stream("hello"))
                        .readAllBytes()))
        .isEqualTo("400 EntityTooLarge");
  }
}

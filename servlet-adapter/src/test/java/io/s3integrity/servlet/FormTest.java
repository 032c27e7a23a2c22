package io.s3integrity.servlet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.Answer;
import io.s3integrity.call.PutCall;
import io.s3integrity.call.S3Gate;
import io.s3integrity.testing.Await;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import io.s3integrity.testing.Form;
import io.s3integrity.testing.FormFault;
import io.s3integrity.testing.RecordedUpload;
import io.s3integrity.testing.Recording;
import io.s3integrity.testing.SigV4;
import jakarta.servlet.ServletException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FormTest extends OnEachContainer {
  private static final RequestAuthenticator AUTHENTICATOR =
      RequestAuthenticator.create().withClock(SigV4.CLOCK);

  private final List<String> keys = new CopyOnWriteArrayList<>();

  @BeforeEach
  void storeAsForAnyPut() {
    var gate = S3Gate.authenticating(AUTHENTICATOR, KeyLookup.of(SigV4.ACCESS_KEY, SigV4.SECRET));
    APP.filter = IntegrityFilter.builder(gate).build();
    APP.servlet =
        (request, response) -> {
          var put = (PutCall) IntegrityFilter.call(request);
          var payload = put.open(request.getInputStream());
          byte[] bytes = payload.readAllBytes();
          put.finish(payload.result(), address -> Optional.empty());
          stored.add(bytes);
          keys.add(put.address().key());
          Answer answer = put.answer();
          response.setStatus(answer.status());
          answer.headers().forEach(response::setHeader);
          answer.body().transferTo(response.getOutputStream());
        };
  }

  @Test
  void whatRealClientsSendIsStoredWhole() throws IOException {
    S3Gate gate =
        S3Gate.authenticating(
            AUTHENTICATOR.withoutClockChecks().withSigV2Allowed(),
            KeyLookup.of("test", Recording.SECRET));
    APP.filter = IntegrityFilter.builder(gate).build();
    String md5 = DigestUtils.md5Hex(RecordedUpload.content());

    for (RecordedUpload sent : RecordedUpload.all()) {
      Client.Response answer = send(sent.bytes());
      assertThat(answer.outcome()).as(sent.name()).isEqualTo(sent.isForm() ? "204" : "200");
      assertThat(answer.headers()).containsEntry("etag", '"' + md5 + '"');
    }
    assertThat(stored).map(DigestUtils::md5Hex).containsOnly(md5);
    assertThat(keys).containsOnly(RecordedUpload.KEY);
  }

  @Test
  void eachFaultGetsItsAnswerAndStoresNothing() throws IOException {
    for (FormFault fault : FormFault.all()) {
      assertThat(send(fault.post().bytes()).outcome()).as(fault.name()).isEqualTo(fault.outcome());
    }
    assertThat(stored).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Style.class)
  void anyWayOfReadingGivesTheFileUnlessItIsDamagedOrCut(Style style) throws Exception {
    APP.servlet = style.storingIn(stored::add);
    // An empty file's verdict comes first, so an early answer leaves, and the client hangs up on a
    // servlet that has yet to store. That is so without the filter too.
    int smallest = style == Style.FLUSHING_FIRST ? 2 : 0;
    List<String> good = new ArrayList<>();
    for (Protocol protocol : Protocol.values()) {
      for (int size : List.of(smallest, 5, 40_000)) {
        byte[] file = Bytes.random(size, size);
        String sha1 = Base64.getEncoder().encodeToString(DigestUtils.sha1(file));
        Form form =
            Form.signed("['starts-with','$x-amz-checksum-sha1','']")
                .plus("x-amz-checksum-sha1", sha1)
                .withFile(Bytes.text(file));
        boolean hasLength = size != 5;

        assertThat(post(protocol, form.withFile(form.file() + "!").body(), hasLength))
            .isEqualTo("400 BadDigest");
        assertThat(post(protocol, form.beforeFile() + form.file(), hasLength))
            .isEqualTo("400 MalformedPOSTRequest");
        assertThat(post(protocol, form.body(), hasLength)).isEqualTo("200");
        good.add(form.file());
      }
    }
    Await.until(() -> stored.size() >= good.size());
    assertThat(storedTexts()).containsExactlyInAnyOrderElementsOf(good);
  }

  private static String post(Protocol protocol, String body, boolean hasLength) throws Exception {
    Map<String, String> headers = new HashMap<>(Map.of("content-type", Form.TYPE));
    if (hasLength) {
      headers.put("content-length", Integer.toString(body.length()));
    }
    List<byte[]> pieces = Bytes.split(Form.bytes(body), 9_000);
    return protocol
        .send(
            endpoint(), new Protocol.Put("POST", "/bucket", headers, pieces, Protocol.End.CLEANLY))
        .outcome();
  }

  @Test
  void aServletSeesTheHeadOfTheFileAndNoForm() throws IOException {
    List<Object> seen = new CopyOnWriteArrayList<>();
    APP.servlet =
        (request, response) -> {
          seen.add(request.getContentType() + " " + request.getContentLengthLong());
          seen.add(request.getHeader("x-amz-acl") + " " + request.getHeader("x-amz-meta-a"));
          seen.add(request.getParameterMap().size());
          seen.add(catchThrowable(request::getParts) instanceof ServletException);
          stored.add(request.getInputStream().readAllBytes());
        };
    Form form =
        Form.signed("{'Content-Type':'a/b'},{'x-amz-meta-a':'b'}")
            .plus("Content-Type", "a/b")
            .plus("x-amz-meta-a", "b");

    send(form.post().plus("x-amz-acl: public-read").bytes());

    assertThat(seen).containsExactly("a/b -1", "null b", 0, true);
    assertThat(storedTexts()).containsExactly("hello");
  }

  @Test
  void aWrongSignatureIsAnsweredBeforeTheFileIsSentWhateverTheCharset() throws IOException {
    Form forged = Form.signed().with("x-amz-signature", "0");
    Form.Post post = forged.post().as(Form.TYPE + "; charset=utf-8").plus("Expect: 100-continue");
    try (var client = new Client(endpoint())) {
      assertThat(client.write(Form.bytes(post.head())).readHead().status()).isEqualTo(100);

      assertThat(client.write(Form.bytes(forged.beforeFile())).read().outcome())
          .isEqualTo("403 SignatureDoesNotMatch");
    }
    assertThat(APP.served).hasValue(0);
  }

  @Test
  void aClientThatSendsAllBeforeItReadsGetsItsRefusal() throws IOException {
    Form large = Form.signed().with("key", "other").withFile("a".repeat(1 << 20));

    assertThat(send(large.post().bytes()).outcome()).isEqualTo("403 AccessDenied");
  }

  @Test
  void theAnswerThatTheFormAsksForReachesTheClient() throws IOException {
    Form created =
        Form.signed("{'success_action_status':'201'}").plus("success_action_status", "201");
    Form redirected = Form.signed("{'redirect':'http://a/'}").plus("redirect", "http://a/");

    assertThat(send(created.post().bytes()).value("ETag")).isEqualTo(HELLO_ETAG);
    assertThat(send(redirected.post().bytes()).headers().get("location"))
        .startsWith("http://a/?bucket=bucket&key=up%2Fk&");
  }
}

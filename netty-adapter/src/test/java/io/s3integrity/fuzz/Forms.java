package io.s3integrity.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.PutCall;
import io.s3integrity.call.S3Gate;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.netty.IntegrityHandler;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Form;
import io.s3integrity.testing.FormFault;
import io.s3integrity.testing.SigV4;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What has to hold for any bytes as a form's body, and as its policy. */
final class Forms {
  private static final S3Gate OPEN = S3Gate.withoutAuthentication();
  private static final S3Gate AUTHENTICATING =
      S3Gate.authenticating(
          RequestAuthenticator.create().withClock(SigV4.CLOCK),
          KeyLookup.of(SigV4.ACCESS_KEY, SigV4.SECRET));

  private Forms() {}

  static List<byte[]> bodySeeds() {
    Form rich =
        Form.anonymous()
            .with("key", "${filename}")
            .withFilename("a\\\"b\"; filename*=utf-8''%C3%A9; a=\"")
            .plus("x-amz-checksum-crc32", "NhCmhg==")
            .plus("success_action_redirect", "http://a/?b#c")
            .plus("tagging", "<Tagging><TagSet><Tag><Key>a</Key><Value/></Tag></TagSet></Tagging>");
    return Stream.concat(
            Stream.of(
                Form.anonymous().body(),
                rich.body(),
                Form.anonymous().plus("success_action_status", "201").body()),
            FormFault.all().stream()
                .filter(fault -> fault.outcome().contains("MalformedPOST"))
                .map(fault -> fault.post().body().replace("name=\"policy", "name=\"other")))
        .filter(body -> !body.isEmpty())
        .map(Form::bytes)
        .toList();
  }

  /** A stream and Netty agree, and a file that is stored is the text between two delimiters. */
  static void checkBody(byte[] body) throws IOException {
    var post = Form.Post.of(Bytes.text(body));
    var read = new ByteArrayOutputStream();
    Optional<IntegrityException> refusal = store(OPEN, post, read);

    var channel =
        new EmbeddedChannel(new HttpRequestDecoder(), IntegrityHandler.builder(OPEN).build());
    Bytes.splitAtRandom(post.bytes(), body.length)
        .forEach(piece -> channel.writeInbound(Unpooled.wrappedBuffer(piece)));
    var pushed = new ByteArrayOutputStream();
    boolean ended = false;
    for (Object message; (message = channel.readInbound()) != null; ) {
      if (message instanceof HttpContent content) {
        pushed.writeBytes(ByteBufUtil.getBytes(content.content()));
      }
      ended = message instanceof LastHttpContent;
      ReferenceCountUtil.release(message);
    }
    HttpResponse answer = channel.readOutbound();
    ReferenceCountUtil.release(answer);
    channel.finishAndReleaseAll();

    if (refusal.isPresent()) {
      // Only the host can evaluate a condition.
      assertThat(ended ? "NoSuchKey" : answer.status().code())
          .isIn(refusal.get().status(), refusal.get().code());
      return;
    }
    String delimiter = "\r\n--" + Form.BOUNDARY;
    String file = Bytes.text(read.toByteArray());
    assertThat(ended).isTrue();
    assertThat(pushed.toByteArray()).isEqualTo(read.toByteArray());
    assertThat(file).doesNotContain(delimiter);
    assertThat(post.body()).contains("\r\n\r\n" + file + delimiter, delimiter + "--");
  }

  static List<byte[]> policySeeds() {
    return Stream.of(
            "['content-length-range',1,'9'],{'key':'\\u0075p\\/k'},",
            "['eq','\\$key','\\v'],[true,null,-1.5e+3,{'a':[]}]")
        .map(
            more ->
                "{'expiration':'2013-05-24T01:00:00.000Z',\n'conditions':[%s,%s]}"
                    .formatted(Form.USUAL_CONDITIONS, more)
                    .replace('\'', '"'))
        .map(Form::bytes)
        .toList();
  }

  /** Any signed policy is refused or applied, and none lets in a field that it cannot name. */
  static void checkPolicy(byte[] json) throws IOException {
    Form form = Form.withPolicyField(Base64.getEncoder().encodeToString(json));
    var file = new ByteArrayOutputStream();
    if (store(AUTHENTICATING, form.post(), file).isEmpty()) {
      assertThat(file).hasToString("hello");
      assertThat(store(AUTHENTICATING, form.plus("a".repeat(json.length), "b").post(), file))
          .isPresent();
    }
  }

  private static Optional<IntegrityException> store(
      S3Gate gate, Form.Post post, ByteArrayOutputStream file) throws IOException {
    InputStream body = Bytes.stream(Form.bytes(post.body()));
    return Target.refusedOrNot(
        () -> {
          var put = (PutCall) gate.admit("POST", post.target(), Headers.of(post.lines()), body);
          var payload = put.open(body);
          payload.transferTo(file);
          put.finish(payload.result(), address -> Optional.empty());
          assertThat(put.answer().headers().values()).allMatch(value -> value.matches("[ -~]*"));
        });
  }
}

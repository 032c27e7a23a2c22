package io.s3integrity.netty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.s3integrity.auth.Credential;
import io.s3integrity.call.Address;
import io.s3integrity.call.Answer;
import io.s3integrity.call.PartCall;
import io.s3integrity.call.PutCall;
import io.s3integrity.call.S3Call;
import io.s3integrity.call.S3Gate;
import io.s3integrity.call.StoredUpload;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Form;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterProperty;
import org.apache.commons.codec.digest.DigestUtils;

/** Whatever the pipeline and the timing, a host commits exactly what was sent undamaged. */
@SuppressWarnings("FutureReturnValueIgnored") // The tests read what was written.
class PipelinePropertiesTest {
  private static final String SEED = "20130524";
  private static final int TRIES = 5000;

  private enum Fault {
    NONE,
    IN_THE_BODY,
    IN_THE_HEAD
  }

  private enum Lookup {
    NONE,
    AT_ONCE,
    LATER
  }

  private enum Entrance {
    POLICY,
    AS_SENT,
    GATE,
    GATE_WITH_PARTS,
    GATE_WITH_FORMS
  }

  private static final Optional<StoredUpload> UPLOAD =
      Optional.of(
          new StoredUpload(
              "u",
              new Address("b", "k"),
              Instant.EPOCH,
              Map.of("x-amz-checksum-algorithm", "SHA1")));

  /** A payload, which is sent in these aws-chunks and in HTTP chunks of a size, or else plain. */
  private record Message(List<String> chunks, boolean awsChunked, int httpChunk, Fault fault) {
    String payload() {
      return String.join("", chunks);
    }

    boolean isGood() {
      return fault == Fault.NONE;
    }

    String checksum() {
      String digested = fault == Fault.IN_THE_BODY ? payload() + "!" : payload();
      return "x-amz-checksum-sha1:"
          + Base64.getEncoder().encodeToString(DigestUtils.sha1(digested));
    }

    String asRequest() {
      String head = "PUT /b/k HTTP/1.1¦" + (fault == Fault.IN_THE_HEAD ? "Content-MD5: x¦" : "");
      if (!awsChunked) {
        return head + checksum() + "¦" + framed(body());
      }
      return head
          + "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER¦"
          + "x-amz-trailer: x-amz-checksum-sha1¦x-amz-decoded-content-length: "
          + payload().length()
          + "¦"
          + framed(body());
    }

    /** Its client waits to be asked for the body, if the payload would have been aws-chunked. */
    String asForm(boolean isSigned) {
      String[] checksum = checksum().split(":", 2);
      Form form =
          isSigned ? Form.signed("['starts-with','$" + checksum[0] + "','']") : Form.anonymous();
      form = form.plus(checksum[0], checksum[1]).withFile(payload());
      return "POST /bucket HTTP/1.1¦Content-Type: "
          + Form.TYPE
          + (awsChunked ? "¦Expect: 100-continue¦" : "¦")
          + framed((fault == Fault.IN_THE_HEAD ? form.plus("key", "again") : form).body());
    }

    String body() {
      return awsChunked ? chunked(chunks) + checksum() + "\r\n\r\n" : payload();
    }

    String asResponse() {
      String contradiction = "¦x-amz-checksum-sha1:" + "A".repeat(27) + "=¦";
      return "HTTP/1.1 200 OK¦"
          + checksum()
          + (fault == Fault.IN_THE_HEAD ? contradiction : "¦")
          + framed(payload());
    }

    private String framed(String body) {
      if (httpChunk == 0) {
        return "Content-Length: " + body.length() + "¦¦" + body;
      }
      List<String> pieces =
          Bytes.split(Bytes.wire(body), httpChunk).stream().map(Bytes::text).toList();
      return "Transfer-Encoding: chunked¦¦" + chunked(pieces) + "¦";
    }

    private static String chunked(List<String> pieces) {
      return pieces.stream()
          .map(piece -> "%x\r\n%s\r\n".formatted(piece.length(), piece))
          .collect(Collectors.joining("", "", "0\r\n"));
    }
  }

  @Provide
  Arbitrary<List<Message>> messages() {
    return Combinators.combine(
            Arbitraries.strings().alpha().ofMinLength(1).ofMaxLength(6).list().ofMaxSize(4),
            Arbitraries.of(true, false),
            Arbitraries.of(0, 0, 3, 18),
            Arbitraries.of(
                Fault.NONE, Fault.NONE, Fault.NONE, Fault.IN_THE_BODY, Fault.IN_THE_HEAD))
        .as(Message::new)
        .list()
        .ofMinSize(1)
        .ofMaxSize(4);
  }

  @Provide
  Arbitrary<Scenario> scenarios() {
    return Scenario.all();
  }

  @AfterProperty
  void noBufferLeaked() throws InterruptedException {
    assertThat(Leaks.collect()).isEmpty();
  }

  @Property(seed = SEED, tries = TRIES)
  void uploads(
      @ForAll("messages") List<Message> requests,
      @ForAll("scenarios") Scenario scenario,
      @ForAll boolean answersAtOnce,
      @ForAll boolean hostAnswersFailures,
      @ForAll Lookup lookup,
      @ForAll Entrance entrance) {
    List<String> committed = new ArrayList<>();
    var answers = new StringBuilder();
    boolean stayedOpen;
    try (Scenario.Run run = scenario.new Run()) {
      // Like the manual's, it resets what it has staged only at an end or a failure.
      var host =
          run.new Reader() {
            private final StringBuilder staged = new StringBuilder();
            private HttpRequest head;

            @Override
            void take(ChannelHandlerContext ctx, Object message) {
              if (message instanceof HttpRequest request) {
                head = request;
              }
              if (message instanceof HttpContent content) {
                staged.append(content.content().toString(UTF_8));
              }
              if (message instanceof LastHttpContent last) {
                FullHttpResponse reply = Host.response(200);
                VerifiedUpload verified = IntegrityHandler.result(last).orElseThrow();
                (entrance == Entrance.POLICY || entrance == Entrance.AS_SENT
                        ? verified.responseHeaders()
                        : finish(IntegrityHandler.call(head), verified).headers())
                    .forEach(reply.headers()::set);
                committed.add(staged.toString());
                staged.setLength(0);
                run.nowOrLater(answersAtOnce, () -> ctx.writeAndFlush(reply));
              }
            }

            @Override
            public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
              // A host that existed before the handler knows nothing of the event.
              if (entrance != Entrance.AS_SENT) {
                staged.setLength(0);
              }
              if (event instanceof UploadFailure failure && failure.needsAnswer()) {
                run.nowOrLater(answersAtOnce, () -> ctx.writeAndFlush(failure.toResponse()));
              }
            }
          };
      IntegrityHandler.Builder builder = builder(entrance, lookup, run);
      run.assemble(
          new HttpServerCodec(),
          (hostAnswersFailures ? builder.hostAnswersFailures() : builder).build(),
          host);
      run.receive(
          requests.stream()
              .map(each -> asSent(each, entrance, lookup != Lookup.NONE))
              .collect(Collectors.joining()));
      stayedOpen = run.channel.isOpen();
      for (ByteBuf bytes; (bytes = run.channel.readOutbound()) != null; bytes.release()) {
        answers.append(bytes.toString(UTF_8));
      }
    }

    List<Message> served = requests.subList(0, servedCount(requests, answers.toString()));
    assertThat(committed)
        .isEqualTo(
            served.stream()
                .filter(Message::isGood)
                .map(entrance == Entrance.AS_SENT ? Message::body : Message::payload)
                .toList());
    assertThat(
            Pattern.compile("etag: \"(\\w+)|HTTP/1.1 (400)")
                .matcher(answers)
                .results()
                .map(each -> each.group(each.group(1) == null ? 2 : 1)))
        .containsExactlyElementsOf(
            served.stream()
                .map(each -> each.isGood() ? DigestUtils.md5Hex(each.payload()) : "400")
                .toList());
    // A client that is refused before it was asked for its body may send that or not.
    boolean mayAwaitContinue =
        entrance == Entrance.GATE_WITH_FORMS
            && requests.stream().anyMatch(each -> each.awsChunked() && !each.isGood());
    if (!scenario.flowControlAfter()
        && !mayAwaitContinue
        && (entrance != Entrance.AS_SENT
            || requests.stream().noneMatch(each -> each.fault() == Fault.IN_THE_BODY))
        && requests.stream().allMatch(each -> each.isGood() || each.httpChunk() == 0)) {
      assertThat(stayedOpen).as("small refusals keep the connection").isTrue();
    }
  }

  private static String asSent(Message message, Entrance entrance, boolean isSigned) {
    if (entrance == Entrance.GATE_WITH_FORMS) {
      return message.asForm(isSigned);
    }
    String request =
        entrance == Entrance.GATE_WITH_PARTS
            ? message.asRequest().replace("/b/k", "/b/k?partNumber=1&uploadId=u")
            : message.asRequest();
    return isSigned ? Signing.signed(request) : request;
  }

  private static IntegrityHandler.Builder builder(
      Entrance entrance, Lookup lookup, Scenario.Run run) {
    Function<Credential, CompletableFuture<Optional<SigningKey>>> keys =
        credential -> answer(Signing.KEY, lookup, run);
    if (entrance == Entrance.POLICY || entrance == Entrance.AS_SENT) {
      IntegrityHandler.Builder builder = IntegrityHandler.builder(Wire.POLICY);
      if (entrance == Entrance.AS_SENT) {
        builder.asSent();
      }
      return lookup == Lookup.NONE
          ? builder
          : builder.authenticateAsync(Signing.AUTHENTICATOR, keys);
    }
    S3Gate gate =
        lookup == Lookup.NONE
            ? S3Gate.withoutAuthentication()
            : S3Gate.authenticatingAsync(Signing.AUTHENTICATOR, keys);
    return IntegrityHandler.builder(gate).uploads(part -> answer(UPLOAD, lookup, run));
  }

  private static <T> CompletableFuture<T> answer(T value, Lookup lookup, Scenario.Run run) {
    var answer = new CompletableFuture<T>();
    run.nowOrLater(lookup == Lookup.AT_ONCE, () -> answer.complete(value));
    return answer;
  }

  private static Answer finish(S3Call call, VerifiedUpload verified) {
    try {
      if (call instanceof PartCall part) {
        part.finish(verified.payload());
        return part.answer();
      }
      var put = (PutCall) call;
      put.finish(verified.payload(), address -> Optional.empty());
      return put.answer();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** All are served, or those up to a refusal that says that it closes the connection. */
  private static int servedCount(List<Message> requests, String answers) {
    int close = answers.indexOf("connection: close");
    if (close < 0) {
      return requests.size();
    }
    int count = answers.substring(0, close).split("HTTP/1.1 [^1]", -1).length - 1;
    assertThat(requests.get(count - 1).isGood()).as("only a refusal closes").isFalse();
    return count;
  }

  @Property(seed = SEED, tries = TRIES)
  void downloads(
      @ForAll("messages") List<Message> responses, @ForAll("scenarios") Scenario scenario) {
    List<String> committed = new ArrayList<>();
    List<Throwable> failures = new ArrayList<>();
    List<Message> good = responses.stream().takeWhile(Message::isGood).toList();
    try (Scenario.Run run = scenario.new Run()) {
      var host =
          run.new Reader() {
            private final StringBuilder staged = new StringBuilder();

            @Override
            void take(ChannelHandlerContext ctx, Object message) {
              if (message instanceof HttpContent content) {
                staged.append(content.content().toString(UTF_8));
              }
              if (message instanceof LastHttpContent last) {
                assertThat(DownloadHandler.result(last).orElseThrow().isContentChecked()).isTrue();
                committed.add(staged.toString());
                staged.setLength(0);
              }
            }

            @Override
            public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
              staged.setLength(0);
              failures.add(cause);
            }
          };
      run.assemble(new HttpClientCodec(), new DownloadHandler(), host);
      responses.forEach(
          each ->
              run.channel.writeOutbound(
                  new DefaultFullHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.GET, "/b/k")));
      run.receive(responses.stream().map(Message::asResponse).collect(Collectors.joining()));
      assertThat(committed).isEqualTo(good.stream().map(Message::payload).toList());
      assertThat(run.channel.isOpen()).isEqualTo(good.equals(responses));
    }
    assertThat(failures)
        .hasSize(good.equals(responses) ? 0 : 1)
        .allMatch(IntegrityException.class::isInstance);
  }
}

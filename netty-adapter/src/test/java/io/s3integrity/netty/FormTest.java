package io.s3integrity.netty;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpVersion;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.call.Address;
import io.s3integrity.call.PutCall;
import io.s3integrity.call.S3Gate;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Form;
import io.s3integrity.testing.FormFault;
import io.s3integrity.testing.RecordedUpload;
import io.s3integrity.testing.Recording;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(Leaks.class)
class FormTest {
  private static final S3Gate GATE = S3Gate.authenticating(Signing.AUTHENTICATOR, Signing.KEYS);
  private static final Form FORM = Form.signed();

  private final Host host = new Host();
  private final CompletableFuture<Optional<SigningKey>> key = new CompletableFuture<>();
  private final S3Gate waitingGate =
      S3Gate.authenticatingAsync(Signing.AUTHENTICATOR, credential -> key);

  @ParameterizedTest
  @MethodSource("io.s3integrity.testing.RecordedUpload#all")
  void whatRealClientsSendIsStoredWhole(RecordedUpload sent) throws IOException {
    S3Gate gate =
        S3Gate.authenticating(
            Signing.AUTHENTICATOR.withoutClockChecks().withSigV2Allowed(),
            KeyLookup.of("test", Recording.SECRET));
    for (int pieceSize : List.of(1, 7, 100_000)) {
      var storage = new Host();
      try (var wire = new Wire(IntegrityHandler.builder(gate).build(), storage)) {
        wire.send(Bytes.split(sent.bytes(), pieceSize));
      }

      var put = (PutCall) IntegrityHandler.call(storage.heads.get(0));
      assertThat(storage.staged.toByteArray()).isEqualTo(RecordedUpload.content());
      assertThat(put.address()).isEqualTo(new Address("bucket", RecordedUpload.KEY));
      assertThat(put.finish(storage.result.payload(), address -> Optional.empty()).record().etag())
          .hasToString(DigestUtils.md5Hex(RecordedUpload.content()));
    }
  }

  @ParameterizedTest
  @MethodSource("io.s3integrity.testing.FormFault#all")
  void aFaultGetsItsAnswerAndTheNextFormIsServed(FormFault fault) {
    String[] outcome = fault.outcome().split(" ", 2);
    for (int pieceSize : List.of(50, 100_000)) {
      var storage = new Host();
      try (var wire = new Wire(IntegrityHandler.builder(GATE).build(), storage)) {
        wire.send(Bytes.split(fault.post().bytes(), pieceSize));
        assertThat(storage.signals).endsWith(outcome[1]).doesNotContain("last");
        assertThat(storage.payload()).isNotEqualTo("hello");

        wire.send(List.of(FORM.post().bytes()));
        assertThat(wire.statuses()).containsExactly(Integer.valueOf(outcome[0]), 200);
        assertThat(storage.payload()).isEqualTo("hello");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theHostGetsTheHeadOfTheFileAsSoonAsTheFieldsHaveCome(boolean hostSendsContinue) {
    Form form = Form.signed("{'Content-Type':'a/b'}").plus("Content-Type", "a/b");
    Form.Post post = form.post().plus("Expect: 100-continue").plus("x-amz-acl: public-read");
    var builder = IntegrityHandler.builder(GATE);
    try (var wire =
        new Wire((hostSendsContinue ? builder.hostSendsContinue() : builder).build(), host)) {
      assertThat(wire.send(post.head()).statuses()).containsExactly(100);
      assertThat(host.signals).isEmpty();

      wire.send(form.beforeFile());
      assertThat(host.heads.get(0).headers().entries())
          .map(line -> Map.entry(line.getKey(), line.getValue()))
          .containsExactlyInAnyOrder(
              Map.entry("Host", "h"),
              Map.entry("content-type", "a/b"),
              Map.entry("x-amz-date", "20130524T000000Z"),
              Map.entry("transfer-encoding", "chunked"));
      assertThat(IntegrityHandler.signer(host.heads.get(0))).contains(Signing.SIGNER);

      assertThat(wire.send("hello" + Form.afterFile()).statuses()).containsExactly(100, 200);
    }
  }

  @Test
  void theHostCanRefuseAFormByItsHead() {
    var refusing =
        new Host() {
          @Override
          @SuppressWarnings("FutureReturnValueIgnored") // The test reads what was written.
          public void channelRead(ChannelHandlerContext ctx, Object message) {
            super.channelRead(ctx, message);
            if (message instanceof HttpRequest) {
              ctx.writeAndFlush(Host.response(404));
            }
          }
        };
    try (var wire = new Wire(IntegrityHandler.builder(GATE).build(), refusing)) {
      wire.send(List.of(FORM.withFile("a".repeat(200_000)).post().bytes()));

      assertThat(wire.statuses()).containsExactly(404);
      assertThat(refusing.signals).doesNotContain("last");
    }
  }

  @Test
  void anAggregatorAfterTheHandlerGivesTheFile() {
    try (var wire =
        new Wire(IntegrityHandler.builder(GATE).build(), new HttpObjectAggregator(5), host)) {
      wire.send(List.of(FORM.post().bytes()));
    }
    assertThat(host.payload()).isEqualTo("hello");
    assertThat(IntegrityHandler.call(host.heads.get(0)).key()).contains("up/k");
  }

  @Test
  void aFormInOneMessageOfManyBuffersWaitsForItsKey() {
    byte[][] pieces = Bytes.split(Form.bytes(FORM.body()), 40).toArray(byte[][]::new);
    var whole =
        new DefaultFullHttpRequest(
            HttpVersion.HTTP_1_1, HttpMethod.POST, "/bucket", Unpooled.wrappedBuffer(pieces));
    FORM.post().lines().forEach(line -> whole.headers().add(line.getKey(), line.getValue()));
    var channel = new EmbeddedChannel(IntegrityHandler.builder(waitingGate).build(), host);

    channel.writeInbound(whole);
    assertThat(host.signals).isEmpty();
    key.complete(Signing.KEY);
    channel.runPendingTasks();

    assertThat(host.signals).containsExactly("head", "last");
    assertThat(host.payload()).isEqualTo("hello");
    channel.finishAndReleaseAll();
    assertThat(whole.refCnt()).isZero();
  }

  @Test
  void aFormThatIsCutOffAnywhereNeverEnds() {
    byte[] request = FORM.post().bytes();
    for (int length = FORM.post().head().length(); length < request.length; length += 7) {
      var storage = new Host();
      try (var wire = new Wire(IntegrityHandler.builder(GATE).build(), storage)) {
        wire.send(Bytes.text(request).substring(0, length));
        wire.channel.pipeline().fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);

        assertThat(wire.statuses()).containsExactly(400);
        assertThat(storage.signals).endsWith("IncompleteBody").doesNotContain("last");
        assertThat(wire.channel.isOpen()).isFalse();
      }
    }
  }

  @Test
  void aKeyThatComesAfterTheConnectionHasClosedChangesNothing() {
    try (var wire = new Wire(IntegrityHandler.builder(waitingGate).build(), host)) {
      wire.send(List.of(FORM.post().bytes())).channel.close().syncUninterruptibly();
      key.complete(Signing.KEY);

      assertThat(wire.statuses()).isEmpty();
      assertThat(host.heads).isEmpty();
    }
  }

  @Test
  void withoutAGateAFormIsPassedOnAsItCame() {
    try (var wire = new Wire(new IntegrityHandler(Wire.POLICY), host)) {
      wire.send(List.of(FORM.post().bytes()));
    }
    assertThat(host.payload()).isEqualTo(FORM.body());
  }
}

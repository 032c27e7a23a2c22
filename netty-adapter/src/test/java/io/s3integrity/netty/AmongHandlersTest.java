package io.s3integrity.netty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpContentCompressor;
import io.netty.handler.codec.http.HttpContentDecompressor;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.cors.CorsConfigBuilder;
import io.netty.handler.codec.http.cors.CorsHandler;
import io.netty.handler.codec.http.websocketx.WebSocketServerProtocolHandler;
import io.netty.handler.flow.FlowControlHandler;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.testing.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The upload handler among Netty's own handlers, and other people's. */
@ExtendWith(Leaks.class)
@SuppressWarnings("FutureReturnValueIgnored") // The tests read what was written.
class AmongHandlersTest {
  private static final String GOOD = Wire.head("") + Wire.GOOD_BODY;
  private static final String BAD = Wire.head("") + Wire.BAD_BODY;

  private final IntegrityHandler handler = new IntegrityHandler(Wire.POLICY);
  private final Host host = new Host();
  private Wire wire = new Wire();

  @AfterEach
  void close() {
    wire.close();
  }

  private void readAll() {
    for (int i = 0; i < 20; i++) {
      wire.channel.read();
      wire.channel.runPendingTasks();
    }
  }

  @Test
  void aReadInsideChannelReadKeepsTheBytesInOrder() {
    var eager =
        new Host() {
          @Override
          public void channelRead(ChannelHandlerContext ctx, Object message) {
            super.channelRead(ctx, message);
            if (message instanceof HttpContent) {
              ctx.read();
            }
          }
        };
    wire = new Wire(new FlowControlHandler(), handler, eager);
    wire.channel.config().setAutoRead(false);
    wire.send(
        "PUT /b/k HTTP/1.1¦Transfer-Encoding: chunked¦x-amz-decoded-content-length: 12¦"
            + "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER¦¦"
            + "12¦4¦AAAA¦4¦BBBB¦¦e¦4¦CCCC¦0¦¦¦0¦¦");
    readAll();
    assertThat(eager.signals).containsExactly("head", "last");
    assertThat(eager.payload()).isEqualTo("AAAABBBBCCCC");
  }

  @Test
  void noRequestFollowsAFailureThatOvertookItsPayload() {
    wire = new Wire(handler, new FlowControlHandler(), host);
    wire.channel.config().setAutoRead(false);
    wire.send(Wire.head("") + "5¦jello").send("¦0¦x-amz-checksum-crc32:NhCmhg==¦¦" + GOOD);
    readAll();
    assertThat(host.signals).doesNotContain("last");
    assertThat(wire.statuses()).containsExactly(400);
    assertThat(wire.channel.isOpen()).isFalse();
  }

  @Test
  void aFailureDoesNotOvertakeAnEarlierRequest() {
    var holder = new Holder();
    wire = new Wire(handler, holder, host).send(GOOD + BAD);
    while (!holder.held.isEmpty()) {
      holder.letGo();
    }
    assertThat(wire.statuses()).containsExactly(200, 400);
    assertThat(host.signals).containsExactly("head", "last", "BadDigest");
  }

  @Test
  void notEvenOneThatWasAnsweredAtItsHead() {
    var holder = new Holder();
    host.answers = false;
    wire = new Wire(handler, holder, host).send(GOOD + BAD);
    holder.letGo();
    wire.channel.writeOutbound(Host.response(200));
    while (!holder.held.isEmpty()) {
      holder.letGo();
    }
    assertThat(wire.statuses()).containsExactly(200, 400);
    assertThat(host.signals).startsWith("head", "last").endsWith("BadDigest");
  }

  @Test
  void norDoesACutOne() {
    var reader =
        new Host() {
          @Override
          public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
            super.userEventTriggered(ctx, event);
            ctx.read().read().read();
          }
        };
    wire = new Wire(handler, new FlowControlHandler(), reader);
    wire.channel.config().setAutoRead(false);
    wire.send(GOOD + Wire.head("")).channel.read().read();
    wire.close();
    assertThat(reader.signals).containsExactly("head", "IncompleteBody");
  }

  @Test
  void aHalfCloseDoesNotOvertakeWhatWasSentBeforeIt() {
    wire = new Wire(new FlowControlHandler(), handler, host);
    wire.channel.config().setAutoRead(false);
    wire.send(GOOD + GOOD + Wire.head("") + "5¦he").channel.read();
    wire.channel.pipeline().fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
    readAll();
    assertThat(wire.statuses()).containsExactly(200, 200, 400);
  }

  @Test
  void nothingIsReadWhileAnEarlierHandlerHoldsBack() {
    var reads = new AtomicInteger();
    wire = new Wire(new Holder(), handler, host);
    wire.channel.config().setAutoRead(false);
    wire.channel.read();
    wire.channel
        .pipeline()
        .addFirst(
            new ChannelOutboundHandlerAdapter() {
              @Override
              public void read(ChannelHandlerContext ctx) {
                reads.incrementAndGet();
              }
            });
    wire.send("PUT /b/k HTTP/1.1¦Content-Length: 52428800¦¦").send("x".repeat(1000));
    assertThat(reads).hasValue(0);
  }

  @Test
  void aPolicySourceThatThrowsGivesA500InItsTurn() {
    var calls = new AtomicInteger();
    PolicySource failsOnce =
        (ctx, request) -> {
          if (calls.incrementAndGet() == 2) {
            throw new IllegalStateException("no policy");
          }
          return Optional.of(Wire.POLICY);
        };
    host.answers = false;
    wire = new Wire(IntegrityHandler.builder(failsOnce).build(), host).send(GOOD + GOOD + GOOD);
    assertThatThrownBy(() -> wire.channel.writeOutbound(Host.response(200)))
        .hasMessage("no policy");
    assertThat(wire.statuses()).containsExactly(200, 500);
    assertThat(host.signals).containsExactly("head", "last");
    assertThat(wire.channel.isOpen()).isFalse();
  }

  @Test
  void aPolicySourceCanRefuseWithAnyError() {
    PolicySource busy =
        (ctx, request) -> {
          throw new RequestRefusedException(S3Error.of(503, "SlowDown", "Later"));
        };
    wire = new Wire(IntegrityHandler.builder(busy).build(), host).send(GOOD + GOOD);
    assertThat(wire.statuses()).containsExactly(503, 503);
  }

  @Test
  void aRequestThatThePolicySourceHasRejectedGetsNoVerdict() {
    PolicySource answering =
        (ctx, request) -> {
          ctx.channel().writeAndFlush(Host.response(403));
          return Optional.of(Wire.POLICY);
        };
    wire = new Wire(IntegrityHandler.builder(answering).build(), host);
    wire.send("PUT /b/k HTTP/1.1¦Content-Length: 100000¦¦" + "x".repeat(100_000));
    assertThat(host.signals).doesNotContain("last");
  }

  @Test
  void aResponseThatIsLostEndsTheConnection() {
    var failsOnce =
        new ChannelOutboundHandlerAdapter() {
          @Override
          public void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
            ctx.pipeline().remove(this);
            promise.setFailure(new IOException("once"));
          }
        };
    wire = new Wire(failsOnce, handler, host).send(GOOD + GOOD);
    assertThat(wire.statuses()).isEmpty();
    assertThat(wire.channel.isOpen()).isFalse();
  }

  @Test
  void aCompressorBehindNeverFallsOutOfStep() {
    wire = new Wire(handler, new HttpContentCompressor(), host);
    wire.send(Wire.head("Accept-Encoding: gzip¦") + Wire.BAD_BODY + GOOD);
    assertThat(wire.statuses()).containsExactly(400);
    assertThat(wire.channel.isOpen()).isFalse();
  }

  @Test
  void theHostIsNotAskedToAnswerThroughACompressorThatSawNoRequest() {
    wire =
        new Wire(
            IntegrityHandler.builder(Wire.POLICY).hostAnswersFailures().build(),
            new HttpContentCompressor(),
            host);
    assertThat(wire.send(Wire.head("Content-MD5: x¦")).statuses()).containsExactly(400);
    assertThat(host.failure.needsAnswer()).isFalse();
  }

  @Test
  void aCorsHandlerInFrontAllowsEachRequestsOwnOrigin() {
    var cors = new CorsHandler(CorsConfigBuilder.forOrigins("http://a", "http://b").build());
    wire = new Wire(cors, handler, host);
    wire.send(Wire.head("Origin: http://a¦") + Wire.GOOD_BODY);
    wire.send(Wire.head("Origin: http://b¦Content-MD5: x¦") + Wire.GOOD_BODY);
    assertThat(wire.received()).containsSubsequence("200 OK", "http://a", "400 Bad", "http://b");
  }

  @Test
  void aHandlerThatLagsGetsNoLaterRequestsResult() {
    var oneBehind =
        new ChannelInboundHandlerAdapter() {
          private Object previous;

          @Override
          public void channelRead(ChannelHandlerContext ctx, Object message) {
            if (previous == null) {
              previous = message;
            } else {
              ctx.fireChannelRead(previous);
              ((FullHttpRequest) message).release();
            }
          }
        };
    wire = new Wire(handler, new HttpObjectAggregator(100), oneBehind, host);
    wire.send(GOOD + "PUT /b/k HTTP/1.1¦Content-Length: 1¦¦x");
    assertThat(host.payload()).isEqualTo("hello");
    assertThat(host.result).isNull();
  }

  @Test
  void aHostBehindADecompressorFindsTheResultOnTheChannel() throws IOException {
    var gzip = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(gzip)) {
      out.write(Bytes.wire("hello"));
    }
    wire = new Wire(handler, new HttpContentDecompressor(0), host);
    wire.send("PUT /b/k HTTP/1.1¦Content-Encoding: gzip¦Content-Length: " + gzip.size() + "¦¦")
        .send(List.of(gzip.toByteArray()));
    assertThat(host.payload()).isEqualTo("hello");
    assertThat(host.result.payload().etag()).hasToString(DigestUtils.md5Hex(gzip.toByteArray()));
  }

  @Test
  void aWebSocketHandshakeSucceeds() {
    wire = new Wire(handler, new WebSocketServerProtocolHandler("/ws"), host);
    wire.send(
        "GET /ws HTTP/1.1¦Host: h¦Upgrade: websocket¦Connection: Upgrade¦Sec-WebSocket-Version: 13¦"
            + "Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==¦¦");
    assertThat(wire.statuses()).containsExactly(101);
    wire.channel.pipeline().remove(handler);
    assertThat(wire.channel.isOpen()).isTrue();
    assertThat(host.signals).isEmpty();
  }

  @Test
  void aTunnelOverHttp10StaysOpen() {
    var tunnel =
        new ChannelInboundHandlerAdapter() {
          @Override
          public void channelRead(ChannelHandlerContext ctx, Object message) {
            if (message instanceof HttpRequest) {
              ctx.writeAndFlush(Host.response(200));
              ctx.pipeline().remove(HttpServerCodec.class);
            } else if (message instanceof ByteBuf bytes) {
              ctx.writeAndFlush(bytes);
            }
          }
        };
    wire = new Wire(handler, tunnel).send("CONNECT h:1 HTTP/1.0¦¦").send("echo");
    assertThat(wire.received()).doesNotContain("close").endsWith("echo");
    assertThat(wire.channel.isOpen()).isTrue();
  }

  @Test
  void aFullRequestOfTinyChunksIsPassedOnInBatches() {
    String payload = "ab".repeat(50_000);
    ByteBuf body = Unpooled.wrappedBuffer(Bytes.wire("1¦a¦1¦b¦".repeat(50_000) + "0¦¦"));
    var request = new DefaultFullHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.PUT, "/b/k", body);
    request.headers().set("x-amz-content-sha256", "STREAMING-UNSIGNED-PAYLOAD-TRAILER");
    List<Integer> slicesAlive = new ArrayList<>();
    var counter =
        new ChannelInboundHandlerAdapter() {
          @Override
          public void channelRead(ChannelHandlerContext ctx, Object message) {
            slicesAlive.add(body.refCnt());
            ctx.fireChannelRead(message);
          }
        };
    var channel = new EmbeddedChannel(handler, counter, host);
    channel.writeInbound(request);
    channel.finishAndReleaseAll();
    assertThat(host.payload()).isEqualTo(payload);
    assertThat(slicesAlive).hasSizeLessThan(1000).allMatch(count -> count < 300);
  }
}

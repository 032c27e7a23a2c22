package io.s3integrity.netty;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerKeepAliveHandler;
import io.netty.handler.codec.http.HttpVersion;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The last request of a connection, and what follows it. */
@ExtendWith(Leaks.class)
@SuppressWarnings("FutureReturnValueIgnored") // The tests read what was written.
class ConnectionEndTest {
  private static final String GOOD = Wire.head("") + Wire.GOOD_BODY;
  private static final String LAST = Wire.head("Connection: close¦") + Wire.GOOD_BODY;
  private static final String LARGE_AND_INVALID =
      "PUT /b/k HTTP/1.1¦Content-Length: 100000¦Content-MD5: x¦¦";

  private final Host host = new Host();
  private final IntegrityHandler handler =
      IntegrityHandler.builder(Wire.POLICY).drainLimit(1000, Duration.ofSeconds(5)).build();
  private final Wire wire = new Wire(handler, host);

  @AfterEach
  void close() {
    wire.close();
  }

  private void pass(int seconds) {
    wire.channel.advanceTimeBy(seconds, TimeUnit.SECONDS);
    wire.channel.runPendingTasks();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theLimitsHoldForAClientThatReadsNothing(boolean byBytes) {
    var fullSocket =
        new ChannelOutboundHandlerAdapter() {
          @Override
          public void flush(ChannelHandlerContext ctx) {}
        };
    wire.channel.pipeline().addFirst(fullSocket);
    wire.send(LARGE_AND_INVALID + "x".repeat(1000));
    assertThat(wire.channel.config().isAutoRead()).isTrue();
    if (byBytes) {
      wire.send("x");
    } else {
      pass(6);
    }
    assertThat(wire.channel.config().isAutoRead()).isFalse();

    wire.channel.pipeline().remove(fullSocket).flush();
    assertThat(wire.statuses()).containsExactly(400);
    assertThat(wire.channel.isOpen()).isFalse();
  }

  @Test
  void aSlowAnswerOutlivesTheLimitsOfALaterRefusal() {
    host.answers = false;
    wire.send(GOOD + LARGE_AND_INVALID);
    pass(60);
    wire.channel.writeOutbound(Host.response(200));
    assertThat(wire.statuses()).containsExactly(200, 400);
    assertThat(wire.channel.isOpen()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"HTTP/1.1¦Connection: close", "HTTP/1.0"})
  void aRequestAfterTheLastIsDropped(String ending) {
    host.answers = false;
    wire.send(GOOD.replace("HTTP/1.1", ending) + GOOD).channel.writeOutbound(Host.response(200));
    assertThat(host.signals).containsExactly("head", "last");
    assertThat(wire.channel.isOpen()).isFalse();
  }

  @Test
  void soIsOneAfterTheHostHasClosed() {
    var closing =
        new Host() {
          @Override
          public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
            ctx.close();
          }
        };
    wire.channel.pipeline().replace(host, "host", closing);
    wire.send(Wire.head("") + Wire.BAD_BODY + GOOD);
    assertThat(closing.signals).containsExactly("head");
  }

  @Test
  void aHeadThatTheHostsCloseCutsShortIsReported() {
    wire.send("PUT /b/k HTTP/1.1¦Content-Le").channel.close();
    assertThat(host.signals).containsExactly("BadRequest");
  }

  @Test
  void aHostThatSaysYesEarlyStillGetsTheBody() {
    host.answers = false;
    wire.send(Wire.head("Connection: close¦")).channel.writeOutbound(Host.response(200));
    pass(60);
    wire.send(Wire.GOOD_BODY);
    assertThat(host.signals).containsExactly("head", "last");
    assertThat(wire.channel.isOpen()).isFalse();
  }

  @Test
  void aKeepAliveHandlerDoesNotCutTheDrainShort() {
    wire.channel
        .pipeline()
        .addBefore(
            wire.channel.pipeline().context(handler).name(),
            null,
            new HttpServerKeepAliveHandler());
    assertThat(wire.send(LARGE_AND_INVALID).received())
        .contains("connection: close")
        .endsWith("</Error>");
    assertThat(wire.channel.isOpen()).isTrue();
    pass(6);
    assertThat(wire.channel.isOpen()).isFalse();
  }

  @Test
  void theHostsHeadersAreLeftAsTheyAre() {
    HttpHeaders shared = new DefaultHttpHeaders().set("content-length", 0);
    host.answers = false;
    wire.send(LAST)
        .channel
        .writeOutbound(
            new DefaultFullHttpResponse(
                HttpVersion.HTTP_1_1,
                HttpResponseStatus.OK,
                Unpooled.EMPTY_BUFFER,
                shared,
                EmptyHttpHeaders.INSTANCE));
    assertThat(wire.received()).contains("connection: close");
    assertThat(shared.names()).containsExactly("content-length");
  }
}

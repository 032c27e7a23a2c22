package io.s3integrity.netty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import io.s3integrity.download.DownloadPolicy;
import io.s3integrity.download.Unchecked;
import io.s3integrity.download.VerifiedDownload;
import io.s3integrity.testing.Bytes;
import io.s3integrity.verify.Check;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Leaks.class)
class DownloadHandlerTest {
  private static final String HELLO =
      "HTTP/1.1 200 OK¦Content-Length: 5¦ETag: \""
          + Wire.HELLO_ETAG
          + "\"¦x-amz-checksum-crc32: NhCmhg==¦¦";
  private static final String TWO_PARTS =
      "HTTP/1.1 200 OK¦Content-Length: 10¦ETag: \"065947336a2f2a95ba8899f3675c3be6-2\"¦x-amz-checksum-crc32: wpn7tg==-2¦¦";

  private final List<String> signals = new ArrayList<>();
  private final List<VerifiedDownload> results = new ArrayList<>();
  private final StringBuilder received = new StringBuilder();
  private final EmbeddedChannel channel =
      new EmbeddedChannel(
          new HttpClientCodec(),
          new DownloadHandler(
              request -> request.uri().equals("/known") ? List.of(5L, 5L) : List.of()),
          new SimpleChannelInboundHandler<HttpObject>() {
            @Override
            protected void channelRead0(ChannelHandlerContext ctx, HttpObject message) {
              if (message instanceof HttpContent content) {
                received.append(content.content().toString(UTF_8));
              }
              if (message instanceof HttpResponse || message instanceof LastHttpContent) {
                signals.add(message instanceof HttpResponse ? "head" : "last");
              }
              DownloadHandler.result(message).ifPresent(results::add);
            }

            @Override
            public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
              signals.add(cause.getClass().getSimpleName());
            }
          });

  @AfterEach
  void close() {
    channel.finishAndReleaseAll();
  }

  @Test
  void aPolicyCanLeaveETagsUnchecked() {
    channel
        .pipeline()
        .replace(
            DownloadHandler.class,
            "opaque",
            new DownloadHandler(request -> List.of(), DownloadPolicy.defaults().withOpaqueETags()));
    String head = HELLO.replace(Wire.HELLO_ETAG, "0".repeat(32));
    exchange(HttpMethod.GET, "/", head + "hello");
    exchange(HttpMethod.GET, "/", head + "jello");

    assertThat(signals).containsExactly("head", "last", "head", "ChecksumMismatchException");
    assertThat(results.get(0).unchecked()).containsEntry("etag", Unchecked.OPAQUE);
  }

  private void exchange(HttpMethod method, String path, String response) {
    channel.writeOutbound(new DefaultFullHttpRequest(HttpVersion.HTTP_1_1, method, path));
    for (byte[] piece : Bytes.split(Bytes.wire(response), 3)) {
      if (channel.isOpen()) {
        channel.writeInbound(channel.alloc().directBuffer().writeBytes(piece));
      }
    }
  }

  @Test
  void onlyObjectsInAnswerToAGetAreChecked() {
    exchange(HttpMethod.HEAD, "/k", HELLO);
    exchange(
        HttpMethod.PUT, "/k", "HTTP/1.1 100 Continue¦¦" + HELLO.replace("Length: 5", "Length: 0"));
    exchange(HttpMethod.GET, "/k", HELLO.replace("200 OK", "404 Not Found") + "error");
    assertThat(results).isEmpty();
    exchange(HttpMethod.GET, "/k", HELLO + "hello");
    assertThat(results.get(0).payload().checks()).contains(Check.ETAG, Check.CHECKSUM);
    assertThat(received).hasToString("errorhello");
  }

  @Test
  void aDamagedBodyNeverCompletes() {
    exchange(HttpMethod.GET, "/k", HELLO + "jello");
    assertThat(signals).containsExactly("head", "ETagMismatchException");
    assertThat(received.length()).isLessThan(5);
    assertThat(channel.isOpen()).isFalse();
  }

  @Test
  void anEmptyBodyIsCheckedBeforeItsHeadIsSeen() {
    exchange(HttpMethod.GET, "/k", HELLO.replace("Length: 5", "Length: 0"));
    assertThat(signals).containsExactly("ETagMismatchException");
  }

  @Test
  void aCutIsOneFailure() {
    exchange(HttpMethod.GET, "/k", HELLO + "he");
    close();
    assertThat(signals).containsExactly("head", "MalformedFramingException");
  }

  @Test
  void aFailureDoesNotOvertakeAnEarlierBody() {
    var holder = new Holder();
    channel
        .pipeline()
        .addAfter(channel.pipeline().context(DownloadHandler.class).name(), null, holder);
    exchange(HttpMethod.GET, "/k", HELLO + "hello");
    exchange(HttpMethod.GET, "/k", HELLO + "jello");
    while (!holder.held.isEmpty()) {
      holder.letGo();
    }
    channel.runPendingTasks();
    assertThat(signals).startsWith("head", "last").endsWith("ETagMismatchException");
    assertThat(channel.isOpen()).isFalse();
  }

  @Test
  void aHalfCloseIsACut() {
    exchange(HttpMethod.GET, "/k", HELLO + "he");
    channel.pipeline().fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
    assertThat(signals).containsExactly("head", "MalformedFramingException");
    assertThat(channel.isOpen()).isFalse();
  }

  @Test
  void aRequestThatWasNotWrittenGetsNoLaterOnesResponse() {
    channel
        .pipeline()
        .addAfter(
            channel.pipeline().firstContext().name(),
            null,
            new ChannelOutboundHandlerAdapter() {
              @Override
              public void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
                ReferenceCountUtil.release(message);
                ctx.pipeline().remove(this);
                promise.setFailure(new IOException("once"));
              }
            });
    assertThat(
            channel
                .writeAndFlush(
                    new DefaultFullHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.HEAD, "/k"))
                .cause())
        .hasMessage("once");
    assertThat(channel.isOpen()).isFalse();
  }

  @Test
  void partSizesLetMultipartValuesBeChecked() {
    exchange(HttpMethod.GET, "/unknown", TWO_PARTS + "helloworld");
    assertThat(results.get(0).unchecked()).containsEntry("etag", Unchecked.NEEDS_PART_SIZES);
    exchange(HttpMethod.GET, "/known", TWO_PARTS + "helloworld");
    assertThat(results.get(1).isContentChecked()).isTrue();
    exchange(HttpMethod.GET, "/known", TWO_PARTS + "hellowOrld");
    assertThat(signals).endsWith("ETagMismatchException");
  }
}

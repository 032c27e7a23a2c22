package io.s3integrity.netty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http2.DefaultHttp2Connection;
import io.netty.handler.codec.http2.DefaultHttp2Headers;
import io.netty.handler.codec.http2.Http2ConnectionHandler;
import io.netty.handler.codec.http2.Http2ConnectionHandlerBuilder;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2FrameAdapter;
import io.netty.handler.codec.http2.Http2FrameCodecBuilder;
import io.netty.handler.codec.http2.Http2Headers;
import io.netty.handler.codec.http2.Http2MultiplexHandler;
import io.netty.handler.codec.http2.Http2StreamFrameToHttpObjectCodec;
import io.netty.handler.codec.http2.HttpToHttp2ConnectionHandlerBuilder;
import io.netty.handler.codec.http2.InboundHttp2ToHttpAdapterBuilder;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.testing.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Both of Netty's ways to serve HTTP/2, seen from a client's frames. */
@ExtendWith(Leaks.class)
@SuppressWarnings("FutureReturnValueIgnored") // The tests read what was written.
class Http2Test {
  private final List<String> frames = new ArrayList<>();
  private final Http2ConnectionHandler connection =
      new Http2ConnectionHandlerBuilder()
          .server(false)
          .gracefulShutdownTimeoutMillis(0)
          .frameListener(
              new Http2FrameAdapter() {
                @Override
                public void onHeadersRead(
                    ChannelHandlerContext ctx,
                    int stream,
                    Http2Headers headers,
                    int dependency,
                    short weight,
                    boolean exclusive,
                    int padding,
                    boolean end) {
                  frames.add(stream + " " + headers.status());
                }

                @Override
                public void onHeadersRead(
                    ChannelHandlerContext ctx,
                    int stream,
                    Http2Headers headers,
                    int padding,
                    boolean end) {
                  frames.add(stream + " " + headers.status());
                }

                @Override
                public void onRstStreamRead(ChannelHandlerContext ctx, int stream, long code) {
                  frames.add(stream + " " + Http2Error.valueOf(code));
                }
              })
          .build();
  private final EmbeddedChannel client = new EmbeddedChannel(connection);
  private final Host host = new Host();
  private EmbeddedChannel server;

  @AfterEach
  void close() {
    client.finishAndReleaseAll();
    server.finishAndReleaseAll();
  }

  private void serveStreams(UploadPolicy policy) {
    serveStreams(IntegrityHandler.builder(policy));
  }

  private void serveStreams(IntegrityHandler.Builder handlers) {
    var streams =
        new ChannelInitializer<>() {
          @Override
          protected void initChannel(Channel stream) {
            stream
                .pipeline()
                .addLast(new Http2StreamFrameToHttpObjectCodec(true), handlers.build(), host);
          }
        };
    server =
        new EmbeddedChannel(
            Http2FrameCodecBuilder.forServer().build(), new Http2MultiplexHandler(streams));
  }

  private void serveThroughTheAdapter() {
    var state = new DefaultHttp2Connection(true);
    ChannelHandler codec =
        new HttpToHttp2ConnectionHandlerBuilder()
            .connection(state)
            .gracefulShutdownTimeoutMillis(0)
            .frameListener(
                new InboundHttp2ToHttpAdapterBuilder(state).maxContentLength(1 << 20).build())
            .build();
    host.answers = false;
    server = new EmbeddedChannel(codec, new IntegrityHandler(Wire.POLICY), host);
  }

  private void put(int stream, String body, boolean ends, String... more) {
    Http2Headers headers =
        new DefaultHttp2Headers().method("PUT").scheme("http").authority("h").path("/b/k");
    for (int i = 0; i < more.length; i += 2) {
      headers.add(more[i], more[i + 1]);
    }
    ChannelHandlerContext ctx = client.pipeline().context(connection);
    connection.encoder().writeHeaders(ctx, stream, headers, 0, false, ctx.newPromise());
    connection
        .encoder()
        .writeData(
            ctx, stream, Unpooled.wrappedBuffer(Bytes.wire(body)), 0, ends, ctx.newPromise());
    exchangeFrames();
  }

  private void exchangeFrames() {
    for (int round = 0; round < 3; round++) {
      move(client, server);
      move(server, client);
    }
  }

  private static void move(EmbeddedChannel from, EmbeddedChannel to) {
    from.flush();
    from.runPendingTasks();
    for (Object bytes; to.isOpen() && (bytes = from.readOutbound()) != null; ) {
      to.writeInbound(bytes);
    }
  }

  @Test
  void aRefusedStreamIsEndedWithoutAnError() {
    serveStreams(Wire.POLICY);
    put(3, "x", false, "content-length", "9999999", "content-md5", "x");
    server.advanceTimeBy(1, TimeUnit.MINUTES);
    put(5, "hello", true);
    assertThat(frames).containsExactly("3 400", "3 NO_ERROR", "5 200");
  }

  @Test
  void aStreamWaitsForItsOwnKeyAndIsSignedForItsAuthority() {
    List<CompletableFuture<Optional<SigningKey>>> lookups = new ArrayList<>();
    serveStreams(
        IntegrityHandler.builder(Wire.POLICY)
            .authenticateAsync(
                Signing.AUTHENTICATOR,
                credential -> {
                  lookups.add(new CompletableFuture<>());
                  return lookups.get(lookups.size() - 1);
                }));
    String[] headers =
        Signing.signed("PUT /b/k HTTP/1.1¦¦").replaceFirst(".*host:h¦", "").split("[:¦]+");
    put(3, "x".repeat(200_000), true, headers);
    put(5, "", true, headers);
    put(7, "", true);
    lookups.get(1).complete(Optional.of(SigningKey.fromSecret("other")));
    exchangeFrames();
    assertThat(frames).contains("5 403", "7 403").doesNotContain("3 200");
    lookups.get(0).complete(Signing.KEY);
    for (int round = 0; round < 4; round++) {
      exchangeFrames();
    }
    assertThat(frames).endsWith("3 200");
    assertThat(host.staged.size()).isEqualTo(200_000);
    assertThat(host.heads)
        .extracting(IntegrityHandler::signer)
        .containsExactly(Optional.of(Signing.SIGNER));
  }

  @Test
  void strictMissesTheLengthOfAStream() {
    serveStreams(UploadPolicy.strict());
    put(3, "hello", true);
    assertThat(frames).startsWith("3 411");
  }

  @Test
  void behindTheAdapterARefusalGoesToItsOwnStreamAtOnce() {
    serveThroughTheAdapter();
    put(3, "hello", true);
    put(5, "jello", true, "x-amz-checksum-crc32", "NhCmhg==");
    put(7, "x".repeat(30_000), true, "content-md5", "x");
    FullHttpResponse reply = Host.response(200);
    reply.headers().set("x-http2-stream-id", host.heads.get(0).headers().get("x-http2-stream-id"));
    server.writeOutbound(reply);
    exchangeFrames();
    assertThat(frames).containsExactly("5 400", "7 400", "3 200");
    assertThat(server.isOpen()).isTrue();
  }

  @Test
  void theAdaptersEarlyHeadIsNotTakenForAnEmptyUpload() {
    serveThroughTheAdapter();
    assertThatIllegalStateException()
        .isThrownBy(() -> put(3, "hello", true, "expect", "100-continue"))
        .withMessageContaining("Http2MultiplexHandler");
    assertThat(host.signals).isEmpty();
    assertThat(server.isOpen()).isFalse();
  }
}

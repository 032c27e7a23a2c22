package io.s3integrity.netty;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http2.DefaultHttp2DataFrame;
import io.netty.handler.codec.http2.DefaultHttp2Headers;
import io.netty.handler.codec.http2.DefaultHttp2HeadersFrame;
import io.netty.handler.codec.http2.Http2FrameCodecBuilder;
import io.netty.handler.codec.http2.Http2Headers;
import io.netty.handler.codec.http2.Http2HeadersFrame;
import io.netty.handler.codec.http2.Http2MultiplexHandler;
import io.netty.handler.codec.http2.Http2StreamChannelBootstrap;
import io.netty.handler.codec.http2.Http2StreamFrameToHttpObjectCodec;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayDeque;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/** What only a real connection shows. */
@ExtendWith(Leaks.class)
@Timeout(60)
@SuppressWarnings({
  "deprecation",
  "FutureReturnValueIgnored"
}) // NioEventLoopGroup is on both Netty lines.
class SocketTest {
  private final EventLoopGroup loop = new NioEventLoopGroup(1);

  @AfterEach
  void stop() {
    loop.shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly();
  }

  @Test
  void aClientThatKeepsSendingReadsTheErrorAndNotAReset() throws IOException {
    InetSocketAddress server =
        serve(
            pipeline ->
                pipeline.addLast(
                    new HttpServerCodec(), new IntegrityHandler(Wire.POLICY), new Host()));
    try (var socket = new Socket(server.getAddress(), server.getPort())) {
      socket
          .getOutputStream()
          .write(Bytes.wire("PUT /b/k HTTP/1.1¦Content-Length: 99999999¦Content-MD5: x¦¦"));
      socket.getOutputStream().write(new byte[16 << 20]);
      assertThat(Bytes.text(socket.getInputStream().readAllBytes()))
          .contains("<Code>InvalidDigest</Code>");
    }
  }

  @Test
  void eachHttp2StreamGetsItsOwnVerdictAndContinueDoesNotEndIt() throws InterruptedException {
    var cutHost = new Host();
    var hosts = new ArrayDeque<>(List.of(new Host(), new Host(), cutHost, new Host()));
    InetSocketAddress server =
        serve(
            pipeline ->
                pipeline.addLast(
                    Http2FrameCodecBuilder.forServer().build(),
                    new Http2MultiplexHandler(
                        initializer(
                            stream ->
                                stream.addLast(
                                    new Http2StreamFrameToHttpObjectCodec(true),
                                    new IntegrityHandler(Wire.POLICY),
                                    hosts.remove())))));
    Channel connection =
        new Bootstrap()
            .group(loop)
            .channel(NioSocketChannel.class)
            .handler(
                initializer(
                    pipeline ->
                        pipeline.addLast(
                            Http2FrameCodecBuilder.forClient().build(),
                            new Http2MultiplexHandler(new ChannelInboundHandlerAdapter()))))
            .connect(server)
            .sync()
            .channel();

    var good = new StreamUpload(connection);
    var bad = new StreamUpload(connection);
    var cut = new StreamUpload(connection);
    cut.send("5¦he", false);
    cut.channel.close().sync();
    bad.send(Wire.BAD_BODY, true);
    assertThat(bad.statuses.take()).isEqualTo("400");
    good.send(Wire.GOOD_BODY, true);
    assertThat(good.statuses.take()).isEqualTo("200");
    var next = new StreamUpload(connection);
    next.send(Wire.GOOD_BODY, true);
    assertThat(next.statuses.take()).isEqualTo("200");
    assertThat(cutHost.signals).containsExactly("head", "IncompleteBody");
  }

  /** An upload on a new stream, which has been told to continue. */
  private static final class StreamUpload extends SimpleChannelInboundHandler<Http2HeadersFrame> {
    final BlockingQueue<String> statuses = new LinkedBlockingQueue<>();
    final Channel channel;

    StreamUpload(Channel connection) throws InterruptedException {
      channel = new Http2StreamChannelBootstrap(connection).handler(this).open().sync().getNow();
      Http2Headers headers =
          new DefaultHttp2Headers()
              .method("PUT")
              .scheme("http")
              .authority("localhost")
              .path("/b/k");
      headers
          .add("expect", "100-continue")
          .add("x-amz-content-sha256", "STREAMING-UNSIGNED-PAYLOAD-TRAILER");
      headers.add("x-amz-decoded-content-length", "5").add("x-amz-trailer", "x-amz-checksum-crc32");
      channel.writeAndFlush(new DefaultHttp2HeadersFrame(headers));
      assertThat(statuses.take()).isEqualTo("100");
    }

    void send(String data, boolean end) throws InterruptedException {
      channel
          .writeAndFlush(new DefaultHttp2DataFrame(Unpooled.wrappedBuffer(Bytes.wire(data)), end))
          .sync();
    }

    @Override
    protected void channelRead0(ChannelHandlerContext ctx, Http2HeadersFrame frame) {
      statuses.add(frame.headers().status().toString());
    }
  }

  private InetSocketAddress serve(Consumer<ChannelPipeline> setUp) {
    return (InetSocketAddress)
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .childHandler(initializer(setUp))
            .bind(InetAddress.getLoopbackAddress(), 0)
            .syncUninterruptibly()
            .channel()
            .localAddress();
  }

  private static ChannelInitializer<Channel> initializer(Consumer<ChannelPipeline> setUp) {
    return new ChannelInitializer<>() {
      @Override
      protected void initChannel(Channel channel) {
        setUp.accept(channel.pipeline());
      }
    };
  }
}

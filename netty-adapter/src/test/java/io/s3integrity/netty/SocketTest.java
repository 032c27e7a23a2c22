package io.s3integrity.netty;

import static io.s3integrity.netty.Loopback.initializer;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.SimpleChannelInboundHandler;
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
import io.netty.handler.ssl.SslHandler;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** What only a real connection shows. */
@ExtendWith(Leaks.class)
@Timeout(60)
@SuppressWarnings("FutureReturnValueIgnored") // The tests read what was written.
class SocketTest {
  private final Loopback loopback = new Loopback();

  @AfterEach
  void stop() {
    loopback.close();
  }

  @Test
  void aClientThatKeepsSendingReadsTheErrorAndNotAReset() throws IOException {
    InetSocketAddress server =
        loopback.serve(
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
  void overTlsTheOutputEndsWithCloseNotify(@TempDir Path directory) throws Exception {
    SSLContext tls = selfSigned(directory.resolve("key"));
    SSLEngine engine = tls.createSSLEngine();
    engine.setUseClientMode(false);
    IntegrityHandler handler =
        IntegrityHandler.builder(Wire.POLICY).drainLimit(1 << 30, Duration.ofDays(1)).build();
    InetSocketAddress server =
        loopback.serve(
            pipeline -> pipeline.addLast(new SslHandler(engine), new HttpServerCodec(), handler));
    try (Socket socket =
        tls.getSocketFactory().createSocket(server.getAddress(), server.getPort())) {
      socket
          .getOutputStream()
          .write(Bytes.wire("PUT /b/k HTTP/1.1¦Content-Length: 99999999¦Content-MD5: x¦¦"));
      socket.getOutputStream().write(new byte[16 << 20]);
      assertThat(Bytes.text(socket.getInputStream().readAllBytes())).contains("InvalidDigest");
      assertThat(engine.isOutboundDone()).isTrue();
    }
  }

  private static SSLContext selfSigned(Path file) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(
        List.of(
            "-genkeypair -keyalg EC -dname CN=localhost -storepass secret -keystore".split(" ")));
    command.add(file.toString());
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    KeyStore store = KeyStore.getInstance(file.toFile(), "secret".toCharArray());
    var keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, "secret".toCharArray());
    var trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return tls;
  }

  @Test
  void eachHttp2StreamGetsItsOwnVerdictAndContinueDoesNotEndIt() throws InterruptedException {
    var cutHost = new Host();
    var hosts = new ArrayDeque<>(List.of(new Host(), new Host(), cutHost, new Host()));
    InetSocketAddress server =
        loopback.serve(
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
            .group(loopback.loop)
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
}

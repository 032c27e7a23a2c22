package io.s3integrity.server;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.timeout.IdleStateHandler;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.S3Gate;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.netty.IntegrityHandler;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.channels.spi.SelectorProvider;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Serves a directory on loopback. */
public final class ExampleServer implements Closeable {
  /** The MD5 lanes of an event loop can hold 16 MiB, so a small heap gets fewer loops. */
  private static final long HEAP_PER_LOOP = 32L << 20;

  private final Store store;
  private final EventLoopGroup loops;
  private final Channel listener;

  private ExampleServer(Store store, EventLoopGroup loops, Channel listener) {
    this.store = store;
    this.loops = loops;
    this.listener = listener;
  }

  /** Starts serving in path style, without authentication. */
  public static ExampleServer start(
      int port, Path directory, UploadPolicy policy, Duration idleTimeout) throws IOException {
    return start(port, directory, S3Gate.withoutAuthentication().withPolicy(policy), idleTimeout);
  }

  /**
   * Starts serving in path style, and only requests that one of these keys has signed, in any
   * region.
   */
  public static ExampleServer start(
      int port, Path directory, UploadPolicy policy, Duration idleTimeout, KeyLookup keys)
      throws IOException {
    var gate = S3Gate.authenticating(RequestAuthenticator.create(), keys);
    return start(port, directory, gate.withPolicy(policy), idleTimeout);
  }

  /** Starts serving what a gate admits. Port 0 picks a free one. */
  public static ExampleServer start(int port, Path directory, S3Gate gate, Duration idleTimeout)
      throws IOException {
    Store store = Store.open(directory);
    var router = new Router(store);
    // The disk thread answers for missing buckets and failed conditions, before the body is asked
    // for.
    IntegrityHandler.Builder integrity =
        IntegrityHandler.builder(gate)
            .uploads(router::findUpload)
            .hostAnswersFailures()
            .hostSendsContinue()
            .md5Lanes();
    EventLoopGroup loops = new MultiThreadIoEventLoopGroup(loopCount(), NioIoHandler.newFactory());
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loops)
            .channelFactory(
                () ->
                    new NioServerSocketChannel(
                        SelectorProvider.provider(), SocketProtocolFamily.INET))
            .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
            .childHandler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    channel
                        .pipeline()
                        .addLast(
                            new IdleStateHandler(
                                0, 0, idleTimeout.toMillis(), TimeUnit.MILLISECONDS),
                            new HttpServerCodec(IntegrityHandler.decoderConfig()),
                            integrity.build(),
                            new DiskHandler(
                                new Session(router, new Responder(channel, idleTimeout))));
                  }
                })
            .bind("127.0.0.1", port)
            .awaitUninterruptibly();
    var server = new ExampleServer(store, loops, bound.channel());
    if (!bound.isSuccess()) {
      server.close();
      throw new IOException(
          "cannot listen on port " + port + ": " + bound.cause().getMessage(), bound.cause());
    }
    return server;
  }

  /**
   * Returns the HTTP settings that S3's clients need.
   *
   * @deprecated use {@link IntegrityHandler#decoderConfig()}
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester") // Its annotation is no dependency of ours.
  public static HttpDecoderConfig decoderConfig() {
    return IntegrityHandler.decoderConfig();
  }

  private static int loopCount() {
    Runtime runtime = Runtime.getRuntime();
    return (int)
        Math.max(1, Math.min(runtime.availableProcessors(), runtime.maxMemory() / HEAP_PER_LOOP));
  }

  /** Returns the address that clients use. */
  public URI endpoint() {
    return URI.create(
        "http://127.0.0.1:" + ((InetSocketAddress) listener.localAddress()).getPort());
  }

  /** Blocks until the server is closed. */
  public void awaitClose() throws InterruptedException {
    listener.closeFuture().await();
  }

  @Override
  public void close() throws IOException {
    loops.shutdownGracefully(0, 5, TimeUnit.SECONDS).awaitUninterruptibly();
    store.close();
  }
}

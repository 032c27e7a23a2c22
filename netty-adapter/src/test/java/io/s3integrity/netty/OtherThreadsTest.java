package io.s3integrity.netty;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.util.concurrent.DefaultEventExecutorGroup;
import io.netty.util.concurrent.EventExecutorGroup;
import io.netty.util.concurrent.NonStickyEventExecutorGroup;
import io.netty.util.concurrent.UnorderedThreadPoolEventExecutor;
import io.s3integrity.hash.Md5Lanes;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The handler or its host on an executor of its own. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@SuppressWarnings({"deprecation", "FutureReturnValueIgnored"}) // Netty 4.2 deprecates all of this.
class OtherThreadsTest {
  private final Loopback loopback = new Loopback();
  private final EventExecutorGroup pool = new UnorderedThreadPoolEventExecutor(4);
  private final EventExecutorGroup changingThreads = new NonStickyEventExecutorGroup(pool, 1);
  private final EventExecutorGroup oneThread = new DefaultEventExecutorGroup(1);

  @AfterEach
  void stop() {
    loopback.close();
    pool.shutdownGracefully(0, 5, TimeUnit.SECONDS);
    oneThread.shutdownGracefully(0, 5, TimeUnit.SECONDS);
  }

  private Socket connect(Consumer<ChannelPipeline> afterCodec) throws IOException {
    InetSocketAddress server =
        loopback.serve(pipeline -> afterCodec.accept(pipeline.addLast(new HttpServerCodec())));
    return new Socket(server.getAddress(), server.getPort());
  }

  @Test
  void aHostOnAnotherThreadGetsNoOtherRequestsResult() throws Exception {
    var secondIsPassing = new CompletableFuture<Void>();
    var found = new CompletableFuture<Optional<VerifiedUpload>>();
    var pause =
        new ChannelInboundHandlerAdapter() {
          private int requests;

          @Override
          public void channelRead(ChannelHandlerContext ctx, Object message) {
            if (++requests == 2) {
              secondIsPassing.complete(null);
              found.join();
            }
            ctx.fireChannelRead(message);
          }
        };
    var host =
        new SimpleChannelInboundHandler<FullHttpRequest>() {
          @Override
          protected void channelRead0(ChannelHandlerContext ctx, FullHttpRequest request) {
            secondIsPassing.join();
            found.complete(IntegrityHandler.result(ctx.channel()));
          }
        };
    try (Socket socket =
        connect(
            pipeline ->
                pipeline
                    .addLast(
                        new IntegrityHandler(Wire.POLICY), new HttpObjectAggregator(100), pause)
                    .addLast(oneThread, host))) {
      socket
          .getOutputStream()
          .write(Bytes.wire("PUT /b/k HTTP/1.1¦Content-Length: 1¦¦x".repeat(2)));
      assertThat(found.get()).isEmpty();
    }
  }

  @Test
  @Tag("lanes")
  void anExecutorThatChangesThreadsGivesTheRightETags() throws Exception {
    IntegrityHandler.Builder builder = IntegrityHandler.builder(Wire.POLICY).md5Lanes();
    while (Md5Lanes.status() == Md5Lanes.Status.WARMING_UP) {
      Thread.sleep(10);
    }
    List<Socket> sockets = new ArrayList<>();
    List<List<byte[]>> bodies = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      byte[] data = Bytes.random(2 << 20, i);
      bodies.add(Bytes.split(data, 64 << 10));
      sockets.add(
          connect(
              pipeline -> pipeline.addLast(changingThreads, builder.build()).addLast(new Host())));
      String head = "PUT /b/k HTTP/1.1¦Connection: close¦Content-Length: %d¦Content-MD5: %s¦¦";
      sockets
          .get(i)
          .getOutputStream()
          .write(
              Bytes.wire(
                  head.formatted(
                      data.length, Base64.getEncoder().encodeToString(DigestUtils.md5(data)))));
    }
    for (int piece = 0; piece < bodies.get(0).size(); piece++) {
      for (int i = 0; i < sockets.size(); i++) {
        sockets.get(i).getOutputStream().write(bodies.get(i).get(piece));
      }
    }
    for (Socket socket : sockets) {
      try (socket) {
        assertThat(Bytes.text(socket.getInputStream().readAllBytes())).startsWith("HTTP/1.1 200");
      }
    }
  }

  @Test
  void theDrainEndsInTimeOnAnExecutorThatCannotSchedule() throws Exception {
    var closed = new CompletableFuture<Void>();
    IntegrityHandler handler =
        IntegrityHandler.builder(Wire.POLICY).drainLimit(1000, Duration.ofMillis(50)).build();
    try (Socket socket =
        connect(
            pipeline ->
                pipeline
                    .addLast(changingThreads, handler)
                    .channel()
                    .closeFuture()
                    .addListener(done -> closed.complete(null)))) {
      socket
          .getOutputStream()
          .write(Bytes.wire("PUT /b/k HTTP/1.1¦Content-Length: 9999999¦Content-MD5: x¦¦"));
      assertThat(closed).succeedsWithin(Duration.ofSeconds(30));
      assertThat(Bytes.text(socket.getInputStream().readAllBytes())).contains("InvalidDigest");
    }
  }

  @RepeatedTest(20)
  void anExecutorThatKeepsNoOrderIsRefused() throws Exception {
    BlockingQueue<Throwable> caught = new LinkedBlockingQueue<>();
    var host =
        new ChannelInboundHandlerAdapter() {
          @Override
          public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
            caught.add(cause);
          }
        };
    try (Socket socket =
        connect(
            pipeline ->
                pipeline
                    .addLast("host", host)
                    .addBefore(pool, "host", null, new IntegrityHandler(Wire.POLICY)))) {
      assertThat(caught.poll(30, TimeUnit.SECONDS))
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContaining("without an EventExecutorGroup");
      assertThat(socket.getInputStream().read()).isNegative();
    }
  }
}

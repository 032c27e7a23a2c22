package io.s3integrity.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.http.UploadPolicy;
import io.s3integrity.netty.IntegrityHandler;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import reactor.netty.DisposableServer;
import reactor.netty.NettyPipeline;
import reactor.netty.http.server.HttpServer;

/** The handler inside a framework that keeps its own count of requests and answers. */
class ReactorNettyTest {
  private static final String HEAD =
      "PUT /b/k HTTP/1.1¦Host: h¦Content-Length: 5¦x-amz-checksum-crc32: NhCmhg==¦¦";

  private final List<String> stored = new CopyOnWriteArrayList<>();
  private final DisposableServer server =
      HttpServer.create()
          .bindAddress(() -> new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
          .doOnChannelInit(
              (observer, channel, address) ->
                  channel
                      .pipeline()
                      .addBefore(
                          NettyPipeline.ReactiveBridge,
                          null,
                          new IntegrityHandler(UploadPolicy.compatible())))
          .handle(
              (request, response) ->
                  request.receive().aggregate().asString().doOnNext(stored::add).then())
          .bindNow();

  @AfterEach
  void stop() {
    server.disposeNow();
  }

  private String send(String requests) throws IOException {
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
      socket.setSoTimeout(30_000);
      socket.getOutputStream().write(Bytes.wire(requests));
      return Bytes.text(socket.getInputStream().readAllBytes());
    }
  }

  @Test
  void aRefusalClosesTheConnectionAndLeavesNoRequestWaiting() throws IOException {
    assertThat(send(HEAD + "hello" + HEAD + "jello" + HEAD + "hello"))
        .containsSubsequence("200 OK", "400 Bad Request", "connection: close", "BadDigest");
    assertThat(stored).containsExactly("hello");
  }

  @Test
  void aClientThatKeepsSendingReadsTheError() throws IOException {
    int size = 16 << 20;
    assertThat(
            send(
                "PUT /b/k HTTP/1.1¦Host: h¦Content-MD5: x¦Content-Length: "
                    + size
                    + "¦¦"
                    + "x".repeat(size)))
        .contains("InvalidDigest");
  }
}

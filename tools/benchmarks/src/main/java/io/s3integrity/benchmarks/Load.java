package io.s3integrity.benchmarks;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Clients that each send one request again and again, and wait for its answer in between. */
final class Load implements Closeable {
  private final ByteBuffer request;
  private final List<SocketChannel> sockets = new ArrayList<>();
  private volatile CompletableFuture<Boolean> running = CompletableFuture.completedFuture(true);
  private volatile @Nullable IOException failure;

  Load(ByteBuffer request) {
    this.request = request;
  }

  void start(int port, int connections) throws IOException {
    var server = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    while (sockets.size() < connections) {
      SocketChannel socket = SocketChannel.open(server);
      sockets.add(socket);
      new Thread(() -> repeat(socket)).start();
    }
  }

  /** Lets the uploads that are under way end, and begins no others. */
  void pause() {
    running = new CompletableFuture<>();
  }

  void resume() {
    running.complete(true);
  }

  /** Fails unless every answer so far was a success. */
  void requireSuccess() throws IOException {
    if (failure != null) {
      throw new IOException("An upload has failed", failure);
    }
  }

  @Override
  public void close() throws IOException {
    running.complete(false);
    for (SocketChannel socket : sockets) {
      socket.close();
    }
  }

  private void repeat(SocketChannel socket) {
    ByteBuffer answer = ByteBuffer.allocate(4096);
    try {
      while (running.join()) {
        socket.write(request.duplicate());
        String head = readHead(socket, answer.clear());
        if (!head.startsWith("HTTP/1.1 200")) {
          throw new IOException(head);
        }
      }
    } catch (IOException e) {
      failure = e;
    }
  }

  private static String readHead(SocketChannel socket, ByteBuffer answer) throws IOException {
    while (socket.read(answer) > 0) {
      String text = US_ASCII.decode(answer.duplicate().flip()).toString();
      if (text.contains("\r\n\r\n")) {
        return text;
      }
    }
    throw new EOFException("The server has not answered");
  }
}

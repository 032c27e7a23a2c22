package io.s3integrity.server;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.s3integrity.call.Answer;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;

/** Writes replies from the disk thread, and waits for a client that reads slowly. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
final class Responder {
  private static final int BLOCK = 128 * 1024;

  private final Channel channel;
  private final Duration timeout;

  Responder(Channel channel, Duration timeout) {
    this.channel = channel;
    this.timeout = timeout;
  }

  void sendContinue() {
    write(new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
  }

  /** Throws only if nothing has gone out, so that an error can still take the answer's place. */
  void send(Answer answer) throws IOException {
    var head =
        new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(answer.status()));
    answer.headers().forEach(head.headers()::set);
    head.headers().set(HttpHeaderNames.DATE, Dates.http(Instant.now()));
    // Each write is awaited, so one array serves.
    var block = new byte[(int) Math.min(BLOCK, answer.bodyLength() + 1)];
    boolean hasBegun = false;
    try (InputStream body = answer.body()) {
      int count = body.readNBytes(block, 0, block.length);
      hasBegun = true;
      channel.write(head);
      for (; count == block.length; count = body.readNBytes(block, 0, block.length)) {
        if (!write(new DefaultHttpContent(Unpooled.wrappedBuffer(block)))) {
          return;
        }
      }
      write(new DefaultLastHttpContent(Unpooled.wrappedBuffer(block, 0, count)));
    } catch (IOException e) {
      if (!hasBegun) {
        throw e;
      }
      // The head has gone out, so only a cut can tell the client.
      Session.log(e);
      close();
    }
  }

  void close() {
    if (channel.isOpen()) {
      channel.close();
    }
  }

  private boolean write(HttpObject message) {
    ChannelFuture sent = channel.writeAndFlush(message);
    if (!sent.awaitUninterruptibly(timeout.toMillis()) || !sent.isSuccess()) {
      close();
    }
    return sent.isSuccess();
  }
}

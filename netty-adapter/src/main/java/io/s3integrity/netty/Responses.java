package io.s3integrity.netty;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpChunkedInput;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpStatusClass;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import java.nio.channels.ClosedChannelException;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * Fits the handler's own responses between the host's, in the order of the requests, and ends the
 * connection after the response that has to be the last.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
final class Responses {
  /** A client that sends refused requests and reads no answers must not fill the memory. */
  private static final int MAX_OWED = 64;

  private record Owed(Exchange exchange, FullHttpResponse response) {}

  private final ChannelHandlerContext ctx;
  private final Drain drain;
  private final Queue<Exchange> open = new ArrayDeque<>();
  private final Queue<Owed> owed = new ArrayDeque<>();
  private boolean inFinalResponse;

  Responses(ChannelHandlerContext ctx, Drain drain) {
    this.ctx = ctx;
    this.drain = drain;
  }

  void expect(Exchange exchange) {
    open.add(exchange);
  }

  boolean isBackedUp() {
    return owed.size() >= MAX_OWED || !ctx.channel().isWritable();
  }

  void sendContinue(Exchange exchange) {
    if (exchange.awaitsContinue && !exchange.isAnswered) {
      send(
          exchange,
          new DefaultFullHttpResponse(
              HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE, Unpooled.EMPTY_BUFFER));
    }
  }

  /** Sends a response of our own once all earlier requests have had theirs. */
  void send(Exchange exchange, FullHttpResponse response) {
    owed.add(new Owed(exchange, response));
    sendOwed();
  }

  /** Reads no further request, and closes once this one has had its answer. */
  void endAfter(Exchange exchange) {
    drain.start();
    if (!open.contains(exchange)) {
      ctx.writeAndFlush(Unpooled.EMPTY_BUFFER)
          .addListener(sent -> drain.lastResponseSent(exchange.bodyEnded));
    }
  }

  void writeForHost(Object message, ChannelPromise promise) {
    if (message instanceof HttpResponse && open.isEmpty() && drain.isActive()) {
      ReferenceCountUtil.release(message);
      promise.tryFailure(new ClosedChannelException());
      return;
    }
    write(message, promise);
    sendOwed();
  }

  void release() {
    owed.forEach(each -> each.response().release());
    owed.clear();
  }

  private void sendOwed() {
    while (!owed.isEmpty() && owed.element().exchange() == open.peek() && !inFinalResponse) {
      write(owed.remove().response(), ctx.newPromise());
      ctx.flush();
    }
  }

  private void write(Object message, ChannelPromise promise) {
    Exchange exchange = open.peek();
    if (exchange != null && message instanceof HttpResponse head) {
      begin(exchange, head);
    }
    boolean ends = message instanceof LastHttpContent || message instanceof HttpChunkedInput;
    if (exchange == null || !ends || !inFinalResponse) {
      ctx.write(message, promise);
      return;
    }
    inFinalResponse = false;
    open.remove();
    if (exchange.endsConnection) {
      open.clear();
      release();
      ctx.write(message, promise.unvoid())
          .addListener(sent -> drain.lastResponseSent(exchange.bodyEnded));
    } else {
      ctx.write(message, promise);
    }
  }

  private void begin(Exchange exchange, HttpResponse head) {
    HttpResponseStatus status = head.status();
    if (isInterim(status)) {
      exchange.awaitsContinue &= !status.equals(HttpResponseStatus.CONTINUE);
      return;
    }
    inFinalResponse = true;
    exchange.isAnswered = true;
    if (!exchange.passesThrough) {
      exchange.endsConnection |=
          !exchange.wantsKeepAlive()
              || !HttpUtil.isKeepAlive(head)
              || (status.code() >= 300 && !exchange.canSkipBody());
    }
    if (exchange.endsConnection) {
      head.headers().set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE);
      // A host that says yes before the end of the body still wants the rest of it.
      if (status.code() >= 300 || exchange.bodyEnded) {
        drain.start();
      }
    }
  }

  static boolean isInterim(HttpResponseStatus status) {
    return status.codeClass() == HttpStatusClass.INFORMATIONAL
        && !status.equals(HttpResponseStatus.SWITCHING_PROTOCOLS);
  }
}

package io.s3integrity.netty;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpChunkedInput;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import io.s3integrity.netty.ConnectionStates.Exchange;
import java.nio.channels.ClosedChannelException;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;

/** Fits the handler's own responses between the host's, in the order of the requests. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
final class ResponseSequencer {
  /** A client that sends refused requests and reads no answers must not fill the memory. */
  private static final int MAX_OWED = 64;

  private record Owed(Exchange exchange, FullHttpResponse response) {}

  private final ChannelHandlerContext ctx;
  private final PipelineGuarantees guarantees;
  private final ConnectionStates states;
  private final InboundQueue inbound;
  private final ConnectionCloser drain;
  private final Queue<Owed> owed = new ArrayDeque<>();

  /** How many writes are under way. The encoder cannot take a response in the middle of one. */
  private int writes;

  ResponseSequencer(
      ChannelHandlerContext ctx,
      PipelineGuarantees guarantees,
      ConnectionStates states,
      InboundQueue inbound,
      ConnectionCloser drain) {
    this.ctx = ctx;
    this.guarantees = guarantees;
    this.states = states;
    this.inbound = inbound;
    this.drain = drain;
  }

  boolean isBackedUp() {
    return owed.size() >= MAX_OWED || !ctx.channel().isWritable();
  }

  boolean isWriting() {
    return writes > 0;
  }

  boolean owesAny() {
    return !owed.isEmpty();
  }

  void sendContinue(Exchange exchange) {
    if (exchange.awaitsContinue()) {
      send(
          exchange,
          new DefaultFullHttpResponse(
              HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE, Unpooled.EMPTY_BUFFER));
    }
  }

  /** Sends a response of our own once all earlier requests have had theirs. */
  void send(Exchange exchange, FullHttpResponse response) {
    owed.add(new Owed(exchange, response));
    if (!isWriting()) {
      sendOwed();
    }
  }

  void writeForHost(Object message, ChannelPromise promise) {
    if (message instanceof HttpObject || message instanceof HttpChunkedInput) {
      // The host can get here from a listener, while the response before ours is being written.
      sendOwed();
      write(message, promise);
      sendOwed();
    } else {
      ctx.write(message, promise);
    }
  }

  void release() {
    owed.forEach(each -> each.response().release());
    owed.clear();
  }

  private void sendOwed() {
    while (!owed.isEmpty() && states.hasTurn(owed.element().exchange())) {
      write(owed.remove().response(), ctx.newPromise());
      ctx.flush();
    }
  }

  private void write(Object message, ChannelPromise promise) {
    if (states.isOutputOver()) {
      discard(message, promise);
      return;
    }
    writes++;
    try {
      forward(message, promise);
    } finally {
      writes--;
    }
  }

  private void forward(Object message, ChannelPromise promise) {
    Object sent =
        message instanceof HttpResponse head && states.respond(head) ? closing(head) : message;
    Optional<Exchange> answered =
        sent instanceof LastHttpContent || sent instanceof HttpChunkedInput
            ? states.endResponse()
            : Optional.empty();
    if (sent instanceof LastHttpContent last && wouldCutTheDrainShort()) {
      sent = holdEndBack(last);
    }
    ctx.write(sent, promise.unvoid())
        .addListener(
            written -> {
              if (written.isSuccess()) {
                answered.ifPresent(exchange -> inbound.update(() -> states.flushed(exchange)));
              } else if (!guarantees.isMultiplexed()) {
                // The client would take the next response for this one.
                inbound.update(states::close);
              }
            });
  }

  /** Returns a copy that says so, since a host may share its headers among responses. */
  private Object closing(HttpResponse response) {
    HttpHeaders headers =
        response.headers().copy().set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE);
    if (response instanceof FullHttpResponse full) {
      return new DefaultFullHttpResponse(
          full.protocolVersion(), full.status(), full.content(), headers, full.trailingHeaders());
    }
    var head = new DefaultHttpResponse(response.protocolVersion(), response.status(), headers);
    if (!(response instanceof HttpContent content)) {
      return head;
    }
    ctx.write(head);
    return content instanceof LastHttpContent last
        ? withTrailersOf(last, content.content())
        : new DefaultHttpContent(content.content());
  }

  private boolean wouldCutTheDrainShort() {
    return states.isOutputOver()
        && states.isDraining()
        && !states.isInputOver()
        && guarantees.closesAfterLastResponse();
  }

  /** Returns the response's last bytes as a content that does not end it. */
  private HttpContent holdEndBack(LastHttpContent last) {
    if (last instanceof HttpResponse full) {
      ctx.write(new DefaultHttpResponse(full.protocolVersion(), full.status(), full.headers()));
    }
    drain.holdBack(withTrailersOf(last, Unpooled.EMPTY_BUFFER));
    return new DefaultHttpContent(last.content());
  }

  private static LastHttpContent withTrailersOf(LastHttpContent original, ByteBuf content) {
    var last = new DefaultLastHttpContent(content);
    last.trailingHeaders().set(original.trailingHeaders());
    return last;
  }

  private static void discard(Object message, ChannelPromise promise) {
    var closed = new ClosedChannelException();
    ReferenceCountUtil.release(message);
    try {
      if (message instanceof HttpChunkedInput input) {
        input.close();
      }
    } catch (Exception e) {
      closed.addSuppressed(e);
    }
    promise.tryFailure(closed);
  }
}

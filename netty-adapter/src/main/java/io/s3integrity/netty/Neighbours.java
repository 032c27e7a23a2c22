package io.s3integrity.netty;

import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandler;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpContentDecoder;
import io.netty.handler.codec.http.HttpContentEncoder;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpObjectDecoder;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpServerKeepAliveHandler;
import io.netty.handler.flow.FlowControlHandler;
import io.netty.handler.stream.ChunkedWriteHandler;
import io.netty.util.concurrent.ImmediateEventExecutor;
import io.netty.util.concurrent.OrderedEventExecutor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What can be relied on of the other handlers. A pipeline can change at any time, so each question
 * looks at it anew. A handler that is not known is taken to hold messages and to count requests.
 */
final class Neighbours {
  private final ChannelHandlerContext ctx;

  Neighbours(ChannelHandlerContext ctx) {
    this.ctx = ctx;
  }

  /** Returns what is wrong if the handler's events can run out of order or at the same time. */
  Optional<IllegalStateException> unorderedExecutor() {
    if (ctx.executor() instanceof OrderedEventExecutor
        || ctx.executor() instanceof ImmediateEventExecutor) {
      return Optional.empty();
    }
    return Optional.of(
        new IllegalStateException(
            ctx.handler().getClass().getSimpleName()
                + " is on an executor that does not keep messages in order. Add it to the pipeline"
                + " without an EventExecutorGroup."));
  }

  /**
   * Tells whether an event reaches the host after the messages before it. A handler between us can
   * queue those, and expects each request that it saw to end and to be answered through it.
   */
  boolean isNextToHost() {
    return after().stream().filter(each -> !(each instanceof ChunkedWriteHandler)).count() <= 1;
  }

  /** Tells whether the host might get one message while a later one is being passed on. */
  boolean mayHoldAfter() {
    List<ChannelHandler> later = after();
    return later.stream()
        .limit(Math.max(0, later.size() - 1))
        .anyMatch(
            each ->
                !(each instanceof HttpObjectAggregator
                    || each instanceof HttpContentDecoder
                    || each instanceof HttpContentEncoder
                    || each instanceof HttpServerKeepAliveHandler
                    || each instanceof ChunkedWriteHandler));
  }

  /** Tells whether nothing before us waits for the host to finish a request that we refuse. */
  boolean isNextToCodec() {
    return sinceCodec().stream()
        .allMatch(
            each ->
                each instanceof FlowControlHandler
                    || each instanceof HttpServerKeepAliveHandler
                    || each instanceof ChunkedWriteHandler);
  }

  boolean hasFlowControlBefore() {
    return sinceCodec().stream().anyMatch(FlowControlHandler.class::isInstance);
  }

  /** Tells whether a message that was decoded and has not come can be had by asking to read. */
  boolean onlyFlowControlHoldsBefore() {
    return hasFlowControlBefore() && isNextToCodec();
  }

  boolean hasFlowControlAfter() {
    return after().stream().anyMatch(FlowControlHandler.class::isInstance);
  }

  boolean onlyFlowControlHoldsAfter() {
    List<ChannelHandler> later = after();
    return later.size() == 2 && later.get(0) instanceof FlowControlHandler;
  }

  /** Tells whether a handler after us would fail the answer to a request that it did not see. */
  boolean hasCompressorAfter() {
    return after().stream().anyMatch(HttpContentEncoder.class::isInstance);
  }

  /** Tells whether a handler before us closes once a response with Connection: close has ended. */
  boolean closesAfterLastResponse() {
    return sinceCodec().stream()
        .anyMatch(
            each ->
                each instanceof HttpServerKeepAliveHandler
                    // Reactor Netty's.
                    || isNamed(each, "HttpTrafficHandler"));
  }

  /** Tells whether this channel carries all the streams of an HTTP/2 connection. */
  boolean isMultiplexed() {
    return before().stream().anyMatch(each -> isNamed(each, "Http2ConnectionHandler"));
  }

  /** Finds a type without loading it, since its library may be absent. */
  static boolean isNamed(Object object, String simpleName) {
    for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
      if (type.getSimpleName().equals(simpleName)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isCodec(ChannelHandler handler) {
    return handler instanceof HttpServerCodec
        || handler instanceof HttpClientCodec
        || handler instanceof HttpObjectDecoder
        || isNamed(handler, "Http2StreamFrameToHttpObjectCodec")
        || isNamed(handler, "Http2ConnectionHandler");
  }

  private List<ChannelHandler> sinceCodec() {
    List<ChannelHandler> earlier = before();
    int first = earlier.size();
    while (first > 0 && !isCodec(earlier.get(first - 1))) {
      first--;
    }
    return earlier.subList(first, earlier.size());
  }

  private List<ChannelHandler> before() {
    List<ChannelHandler> all = inbound();
    return all.subList(0, Math.max(0, all.indexOf(ctx.handler())));
  }

  /** Once we are removed, any handler may be one that followed us. */
  private List<ChannelHandler> after() {
    List<ChannelHandler> all = inbound();
    return all.subList(all.indexOf(ctx.handler()) + 1, all.size());
  }

  private List<ChannelHandler> inbound() {
    List<ChannelHandler> handlers = new ArrayList<>();
    for (Map.Entry<String, ChannelHandler> each : ctx.pipeline()) {
      if (each.getValue() instanceof ChannelInboundHandler) {
        handlers.add(each.getValue());
      }
    }
    return handlers;
  }
}

package io.s3integrity.netty;

import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.HttpContentDecoder;
import io.netty.handler.codec.http.HttpContentEncoder;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerKeepAliveHandler;
import io.netty.handler.flow.FlowControlHandler;
import io.netty.handler.stream.ChunkedWriteHandler;
import io.netty.util.concurrent.ImmediateEventExecutor;
import io.netty.util.concurrent.OrderedEventExecutor;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What can be relied on of the other handlers. The pipeline's shape is worked out once, and again
 * if it has changed. A handler that is not known is taken to hold messages and to count requests.
 */
final class PipelineGuarantees {
  private final ChannelHandlerContext ctx;
  private volatile @Nullable PipelineShape shape;

  PipelineGuarantees(ChannelHandlerContext ctx) {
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
    return shape().after().stream().filter(each -> !(each instanceof ChunkedWriteHandler)).count()
        <= 1;
  }

  /** Tells whether the host might get one message while a later one is being passed on. */
  boolean mayHoldAfter() {
    List<ChannelHandler> later = shape().after();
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
    return shape().sinceCodec().stream()
        .allMatch(
            each ->
                each instanceof FlowControlHandler
                    || each instanceof HttpServerKeepAliveHandler
                    || each instanceof ChunkedWriteHandler);
  }

  boolean hasFlowControlBefore() {
    return shape().sinceCodec().stream().anyMatch(FlowControlHandler.class::isInstance);
  }

  /** Tells whether a message that was decoded and has not come can be had by asking to read. */
  boolean onlyFlowControlHoldsBefore() {
    return hasFlowControlBefore() && isNextToCodec();
  }

  boolean hasFlowControlAfter() {
    return shape().after().stream().anyMatch(FlowControlHandler.class::isInstance);
  }

  boolean onlyFlowControlHoldsAfter() {
    List<ChannelHandler> later = shape().after();
    return later.size() == 2 && later.get(0) instanceof FlowControlHandler;
  }

  /** Tells whether a handler after us would fail the answer to a request that it did not see. */
  boolean hasCompressorAfter() {
    return shape().after().stream().anyMatch(HttpContentEncoder.class::isInstance);
  }

  /** Tells whether a handler before us closes once a response with Connection: close has ended. */
  boolean closesAfterLastResponse() {
    return shape().sinceCodec().stream()
        .anyMatch(
            each ->
                each instanceof HttpServerKeepAliveHandler
                    // Reactor Netty's.
                    || PipelineShape.isNamed(each, "HttpTrafficHandler"));
  }

  /** Tells whether this channel carries all the streams of an HTTP/2 connection. */
  boolean isMultiplexed() {
    return shape().isMultiplexed();
  }

  /** Netty tells no handler that another has come or gone, so each question has to compare. */
  private PipelineShape shape() {
    PipelineShape known = shape;
    if (known == null || !known.stillDescribes(ctx.pipeline())) {
      known = PipelineShape.around(ctx);
      shape = known;
    }
    return known;
  }
}

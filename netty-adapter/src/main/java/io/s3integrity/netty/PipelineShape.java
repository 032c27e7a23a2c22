package io.s3integrity.netty;

import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandler;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpObjectDecoder;
import io.netty.handler.codec.http.HttpServerCodec;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/**
 * Where the other handlers stood at one moment, as one of ours sees them.
 *
 * @param sinceCodec the inbound ones between the HTTP codec and ours
 * @param after the inbound ones after ours. Once that is removed, any may be one that followed it
 */
record PipelineShape(
    List<ChannelHandler> all,
    List<ChannelHandler> sinceCodec,
    List<ChannelHandler> after,
    boolean isMultiplexed) {
  static PipelineShape around(ChannelHandlerContext ctx) {
    List<ChannelHandler> all = List.copyOf(ctx.pipeline().toMap().values());
    List<ChannelHandler> inbound =
        all.stream().filter(ChannelInboundHandler.class::isInstance).toList();
    int own = inbound.indexOf(ctx.handler());
    List<ChannelHandler> before = inbound.subList(0, Math.max(0, own));
    int first = before.size();
    while (first > 0 && !isCodec(before.get(first - 1))) {
      first--;
    }
    return new PipelineShape(
        all,
        before.subList(first, before.size()),
        inbound.subList(own + 1, inbound.size()),
        before.stream().anyMatch(each -> isNamed(each, "Http2ConnectionHandler")));
  }

  @SuppressWarnings("ReferenceEquality") // An equal handler may be of another class.
  boolean stillDescribes(ChannelPipeline pipeline) {
    Iterator<ChannelHandler> known = all.iterator();
    for (Map.Entry<String, ChannelHandler> each : pipeline) {
      if (!known.hasNext() || known.next() != each.getValue()) {
        return false;
      }
    }
    return !known.hasNext();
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
}

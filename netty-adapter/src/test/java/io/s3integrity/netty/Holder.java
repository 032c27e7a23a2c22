package io.s3integrity.netty;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.util.ReferenceCountUtil;
import java.util.ArrayDeque;
import java.util.Queue;

/** Holds messages back, and lets events pass. */
final class Holder extends ChannelInboundHandlerAdapter {
  final Queue<Object> held = new ArrayDeque<>();
  ChannelHandlerContext ctx;

  @Override
  public void channelRead(ChannelHandlerContext ctx, Object message) {
    this.ctx = ctx;
    held.add(message);
  }

  void letGo() {
    ctx.fireChannelRead(held.remove());
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext ctx) {
    held.forEach(ReferenceCountUtil::release);
  }
}

package io.s3integrity.netty;

import io.netty.channel.ChannelHandlerContext;

/** Keeps a channel without auto-read going when later handlers got nothing to react to. */
final class Reads {
  private boolean passedOn;

  static void request(ChannelHandlerContext ctx) {
    if (!ctx.channel().config().isAutoRead()) {
      ctx.read();
    }
  }

  void passOn(ChannelHandlerContext ctx, Object message) {
    passedOn = true;
    if (message instanceof VerifiedContent last) {
      last.passOn(ctx);
    } else {
      ctx.fireChannelRead(message);
    }
  }

  /** Later handlers have dropped what they got, so they cannot be counted on to ask for more. */
  void forget() {
    passedOn = false;
  }

  void complete(ChannelHandlerContext ctx) {
    boolean starved = !passedOn;
    passedOn = false;
    ctx.fireChannelReadComplete();
    if (starved) {
      request(ctx);
    }
  }
}

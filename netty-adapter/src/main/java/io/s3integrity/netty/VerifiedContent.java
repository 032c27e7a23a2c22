package io.s3integrity.netty;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.Attribute;
import io.netty.util.AttributeKey;
import java.util.Optional;

/** The last content of a body with a good verdict. Copies keep the result. */
final class VerifiedContent extends DefaultLastHttpContent {
  private static final AttributeKey<VerifiedContent> PASSING =
      AttributeKey.valueOf(VerifiedContent.class, "passing");

  private final Object result;

  VerifiedContent(ByteBuf content, HttpHeaders trailers, Object result) {
    super(content);
    trailingHeaders().set(trailers);
    this.result = result;
  }

  static <T> Optional<T> result(HttpObject message, Class<T> type) {
    return message instanceof VerifiedContent last && type.isInstance(last.result)
        ? Optional.of(type.cast(last.result))
        : Optional.empty();
  }

  /** Returns the last content that later handlers are being given right now. */
  static Optional<HttpObject> passing(Channel channel) {
    return Optional.ofNullable(channel.attr(PASSING).get());
  }

  void passOn(ChannelHandlerContext ctx) {
    Attribute<VerifiedContent> passing = ctx.channel().attr(PASSING);
    passing.set(this);
    try {
      ctx.fireChannelRead(this);
    } finally {
      passing.set(null);
    }
  }

  @Override
  public LastHttpContent replace(ByteBuf content) {
    return new VerifiedContent(content, trailingHeaders(), result);
  }
}

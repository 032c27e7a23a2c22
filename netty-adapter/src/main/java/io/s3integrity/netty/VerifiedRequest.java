package io.s3integrity.netty;

import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.FullHttpRequest;

/** A request that came in one message and has a good verdict, for a host that takes it as sent. */
final class VerifiedRequest extends DefaultFullHttpRequest implements BodyEnd.Carrier {
  private final BodyEnd end;

  /** Takes the ownership of the content. */
  VerifiedRequest(FullHttpRequest sent, ByteBuf content, BodyEnd end) {
    super(
        sent.protocolVersion(),
        sent.method(),
        sent.uri(),
        content,
        sent.headers(),
        sent.trailingHeaders());
    setDecoderResult(sent.decoderResult());
    this.end = end;
  }

  @Override
  public BodyEnd end() {
    return end;
  }

  @Override
  public boolean release() {
    end.markDelivered();
    return super.release();
  }

  @Override
  public FullHttpRequest replace(ByteBuf content) {
    return new VerifiedRequest(super.replace(content), content, end);
  }
}

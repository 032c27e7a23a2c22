package io.s3integrity.netty;

import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.LastHttpContent;
import java.util.Optional;

/** The last content of a body with a good verdict. Copies keep the result. */
final class VerifiedContent extends DefaultLastHttpContent {
  private final MessageEnd end;

  VerifiedContent(ByteBuf content, HttpHeaders trailers, MessageEnd end) {
    super(content);
    trailingHeaders().set(trailers);
    this.end = end;
  }

  static <T> Optional<T> result(HttpObject message, Class<T> type) {
    return message instanceof VerifiedContent last ? last.end.result(type) : Optional.empty();
  }

  MessageEnd end() {
    return end;
  }

  @Override
  public LastHttpContent replace(ByteBuf content) {
    return new VerifiedContent(content, trailingHeaders(), end);
  }
}

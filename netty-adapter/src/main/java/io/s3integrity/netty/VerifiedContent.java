package io.s3integrity.netty;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.buffer.UnpooledHeapByteBuf;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.LastHttpContent;
import java.nio.ByteBuffer;
import java.util.Optional;

/** The last content of a body with a good verdict. Copies keep the result. */
final class VerifiedContent extends DefaultLastHttpContent implements BodyEnd.Carrier {
  /** Notices a host that releases the buffer, and not the message around it. */
  private static final class LastBytes extends UnpooledHeapByteBuf {
    private final BodyEnd end;

    LastBytes(int length, BodyEnd end) {
      super(UnpooledByteBufAllocator.DEFAULT, length, length);
      this.end = end;
    }

    @Override
    protected void deallocate() {
      super.deallocate();
      end.markDelivered();
    }
  }

  private final BodyEnd end;

  private VerifiedContent(ByteBuf content, HttpHeaders trailers, BodyEnd end) {
    super(content);
    trailingHeaders().set(trailers);
    this.end = end;
  }

  /** Returns a content of the bytes that waited for the verdict, if any did. */
  static VerifiedContent of(ByteBuffer last, HttpHeaders trailers, Object result) {
    BodyEnd end = BodyEnd.verified(result);
    ByteBuf content =
        last.hasRemaining()
            ? new LastBytes(last.remaining(), end).writeBytes(last)
            : Unpooled.EMPTY_BUFFER;
    return new VerifiedContent(content, trailers, end);
  }

  static <T> Optional<T> result(HttpObject message, Class<T> type) {
    return message instanceof BodyEnd.Carrier last ? last.end().result(type) : Optional.empty();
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
  public LastHttpContent replace(ByteBuf content) {
    return new VerifiedContent(content, trailingHeaders(), end);
  }
}

package io.s3integrity.netty;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.MalformedFramingException;
import io.s3integrity.http.Headers;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Pushes one message's contents through a verifier, and turns its payload into slices of them. */
final class BodyPump {
  private final BodyVerifier verifier;
  private final Function<VerifiedPayload, Object> toResult;
  private HttpHeaders trailers = EmptyHttpHeaders.INSTANCE;
  private @Nullable HttpMessage heldHead;

  BodyPump(
      Function<Supplier<Headers>, BodyVerifier> withTrailers,
      Function<VerifiedPayload, Object> toResult) {
    this.verifier = withTrailers.apply(() -> Headers.of(trailers));
    this.toResult = toResult;
  }

  static IntegrityException cutShort() {
    return new MalformedFramingException("the connection ended before the body did");
  }

  /** The head of an empty payload is already the whole message, so it waits for the verdict. */
  void holdUntilVerdict(HttpMessage head) {
    heldHead = head;
  }

  /** Returns the messages to pass on. The caller owns them, and still owns the content. */
  List<HttpObject> push(HttpContent content) throws IntegrityException {
    if (content.decoderResult().isFailure()) {
      throw new MalformedFramingException("the HTTP framing of the body is broken");
    }
    List<HttpObject> out = new ArrayList<>(2);
    boolean complete = false;
    try {
      slicePayload(content.content(), out);
      if (content instanceof LastHttpContent last) {
        finish(last, out);
      }
      complete = true;
      return out;
    } catch (IntegrityException e) {
      throw e;
    } catch (IOException e) {
      throw new AssertionError("These sinks do no I/O", e);
    } finally {
      if (!complete) {
        out.forEach(ReferenceCountUtil::release);
      }
    }
  }

  private void slicePayload(ByteBuf content, List<HttpObject> out) throws IOException {
    int index = content.readerIndex();
    for (ByteBuffer wire : content.nioBuffers()) {
      int shift = index - wire.position();
      index += wire.remaining();
      verifier.update(
          wire,
          payload ->
              out.add(
                  new DefaultHttpContent(
                      content.retainedSlice(shift + payload.position(), payload.remaining()))));
    }
  }

  private void finish(LastHttpContent last, List<HttpObject> out) throws IOException {
    trailers = last.trailingHeaders();
    ByteBuffer lastByte = ByteBuffer.allocate(1);
    VerifiedPayload payload = verifier.finish(lastByte::put);
    if (heldHead != null) {
      out.add(heldHead);
    }
    out.add(
        new VerifiedContent(
            Unpooled.wrappedBuffer(lastByte.flip()), trailers, toResult.apply(payload)));
  }
}

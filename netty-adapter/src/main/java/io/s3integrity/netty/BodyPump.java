package io.s3integrity.netty;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.LastHttpContent;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.MalformedFramingException;
import io.s3integrity.http.Headers;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Pushes one message's contents through a verifier, and turns its payload into slices of them. */
final class BodyPump {
  /** The most slices that are held at once, however many chunks one content has. */
  private static final int MAX_BATCH = 256;

  /** A full batch of no more bytes is copied into one buffer: its slices would outweigh them. */
  private static final int MAX_JOINED_BYTES = 16 * 1024;

  private static final ByteBuffer NO_BYTES = ByteBuffer.allocate(0);

  private final BodyVerifier verifier;
  private final Function<VerifiedPayload, Object> toResult;
  private final Consumer<HttpObject> next;
  private final List<ByteBuf> batch = new ArrayList<>(2);
  private HttpHeaders trailers = EmptyHttpHeaders.INSTANCE;
  private ByteBuffer lastBytes = NO_BYTES;
  private @Nullable HttpMessage heldHead;

  BodyPump(
      Function<Supplier<Headers>, BodyVerifier> withTrailers,
      Function<VerifiedPayload, Object> toResult,
      Consumer<HttpObject> next) {
    this.verifier = withTrailers.apply(() -> Headers.of(trailers));
    this.toResult = toResult;
    this.next = next;
  }

  static IntegrityException cutShort() {
    return new MalformedFramingException("the connection ended before the body did");
  }

  /**
   * The head of an empty payload is already the whole message, so it waits for the verdict. A full
   * request then goes on in one piece.
   */
  void holdUntilVerdict(HttpMessage head) {
    heldHead = head;
  }

  boolean holdsHead() {
    return heldHead != null;
  }

  /** Passes on what a content gives. The caller still owns the content. */
  void push(HttpContent content) throws IntegrityException {
    if (content.decoderResult().isFailure()) {
      throw new MalformedFramingException("the HTTP framing of the body is broken");
    }
    try {
      slicePayload(content.content());
      if (content instanceof LastHttpContent last) {
        finish(last);
      } else {
        passBatchOn();
      }
    } catch (IntegrityException e) {
      throw e;
    } catch (IOException e) {
      throw new AssertionError("These sinks do no I/O", e);
    } finally {
      releaseBatch();
    }
  }

  @SuppressWarnings("ReferenceEquality") // Any other buffer holds bytes of an earlier content.
  private void slicePayload(ByteBuf content) throws IOException {
    int index = content.readerIndex();
    for (ByteBuffer wire : content.nioBuffers()) {
      int shift = index - wire.position();
      index += wire.remaining();
      // A pooled buffer can lend one view to everybody, and the host runs while this is in use.
      ByteBuffer pushed = wire.duplicate();
      verifier.update(
          pushed,
          bytes ->
              add(
                  bytes == pushed
                      ? content.retainedSlice(shift + bytes.position(), bytes.remaining())
                      : Unpooled.wrappedBuffer(bytes)));
    }
  }

  private void add(ByteBuf slice) {
    if (heldHead instanceof FullHttpRequest) {
      slice.release(); // It goes on as part of that request.
      return;
    }
    batch.add(slice);
    if (batch.size() < MAX_BATCH) {
      return;
    }
    int bytes = batch.stream().mapToInt(ByteBuf::readableBytes).sum();
    if (bytes <= MAX_JOINED_BYTES) {
      ByteBuf joined = slice.alloc().buffer(bytes);
      batch.forEach(joined::writeBytes);
      releaseBatch();
      batch.add(joined);
    }
    passBatchOn();
  }

  private void finish(LastHttpContent last) throws IOException {
    trailers = last.trailingHeaders();
    Object result = toResult.apply(verifier.finish(bytes -> lastBytes = bytes.duplicate()));
    if (heldHead instanceof FullHttpRequest whole) {
      next.accept(new VerifiedRequest(whole, whole.content().retain(), BodyEnd.verified(result)));
      return;
    }
    VerifiedContent verified = VerifiedContent.of(lastBytes, trailers, result);
    if (heldHead != null) {
      next.accept(heldHead);
    }
    passBatchOn();
    next.accept(verified);
  }

  private void passBatchOn() {
    List<ByteBuf> slices = List.copyOf(batch);
    batch.clear();
    slices.forEach(slice -> next.accept(new DefaultHttpContent(slice)));
  }

  private void releaseBatch() {
    batch.forEach(ByteBuf::release);
    batch.clear();
  }
}

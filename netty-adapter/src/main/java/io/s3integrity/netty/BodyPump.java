package io.s3integrity.netty;

import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.EmptyHttpHeaders;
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

  private final BodyVerifier verifier;
  private final Function<VerifiedPayload, Object> toResult;
  private final Consumer<HttpObject> next;
  private final List<ByteBuf> batch = new ArrayList<>(2);
  private HttpHeaders trailers = EmptyHttpHeaders.INSTANCE;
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

  /** The head of an empty payload is already the whole message, so it waits for the verdict. */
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

  private void slicePayload(ByteBuf content) throws IOException {
    int index = content.readerIndex();
    for (ByteBuffer wire : content.nioBuffers()) {
      int shift = index - wire.position();
      index += wire.remaining();
      // A pooled buffer can lend one view to everybody, and the host runs while this is in use.
      verifier.update(
          wire.duplicate(),
          payload -> add(content.retainedSlice(shift + payload.position(), payload.remaining())));
    }
  }

  private void add(ByteBuf slice) {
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
    ByteBuffer lastByte = ByteBuffer.allocate(1);
    Object result = toResult.apply(verifier.finish(lastByte::put));
    VerifiedContent verified = VerifiedContent.of(lastByte.flip(), trailers, result);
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

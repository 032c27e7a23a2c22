package io.s3integrity.internal.wire;

import io.s3integrity.chunked.PayloadMode;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.PayloadSink;
import io.s3integrity.verify.VerifiedPayload;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.OptionalLong;

/**
 * Verifies a body, and gives the sink the body itself in place of its payload.
 *
 * <p>A host's decoder may stop at the declared size, or at the first digit of the closing chunk. So
 * the latest byte of the payload and the framing behind it wait, for more payload or a good
 * verdict.
 *
 * <p>The sink has to take all that it is given. That is the buffer that was pushed in, narrowed, or
 * else bytes that have waited, which it may keep.
 */
public final class WireRelay implements BodyVerifier {
  /** Well above the framing that can follow a good payload: 11 lines of 1 KiB, and 8 KiB more. */
  private static final int MAX_WAITING = 32 * 1024;

  private final BodyVerifier verifier;
  private final boolean isFramed;

  /** How many of the payload bytes that the verifier has given up still have to wait. */
  private final int reserve;

  private final ByteArrayOutputStream waiting = new ByteArrayOutputStream();
  private final PayloadSink locator = this::locate;

  /** Where the payload that has been found ends, in the buffer that is being pushed. */
  private int payloadEnd;

  private boolean hasFoundPayload;
  private boolean hasDropped;
  private int closingLength;

  /** Takes the verifier of a body in this mode, whose payload is declared to have this size. */
  public WireRelay(BodyVerifier verifier, PayloadMode mode, OptionalLong size) {
    this.verifier = verifier;
    isFramed = mode.isChunked();
    // Where a length ends the body, the verifier's own holding of the last byte is enough.
    reserve = isFramed || size.isEmpty() ? 1 : 0;
  }

  @Override
  public void update(ByteBuffer body, PayloadSink sink) throws IOException {
    int start = body.position();
    int end = body.limit();
    payloadEnd = start;
    verifier.update(body, locator);
    boolean hasPayload = payloadEnd > start;
    int released = hasPayload ? payloadEnd - reserve : start;
    byte[] earlier = hasPayload ? takeWaiting() : new byte[0];
    keep(body, released, end);
    try {
      give(ByteBuffer.wrap(earlier), sink);
      give(body.limit(released).position(start), sink);
    } finally {
      body.limit(end).position(end);
    }
  }

  @Override
  public VerifiedPayload finish(PayloadSink sink) throws IOException {
    ByteBuffer lastByte = ByteBuffer.allocate(1);
    VerifiedPayload verified = verifier.finish(lastByte::put);
    byte[] rest = takeWaiting();
    if (isFramed && rest.length > 0) {
      int found = hasFoundPayload ? reserve : 0;
      closingLength = rest.length - (lastByte.hasRemaining() ? found : pastLastByte(rest, found));
    }
    give(ByteBuffer.wrap(rest), sink);
    return verified;
  }

  /** Returns how many bytes at the end of a good body come after its payload. */
  public int closingLength() {
    return closingLength;
  }

  private void locate(ByteBuffer payload) {
    hasFoundPayload = true;
    payloadEnd = payload.limit();
  }

  /** A chunk that is too long yields no payload. It is followed only so that the error is S3's. */
  private void keep(ByteBuffer body, int from, int to) {
    hasDropped |= to - from > MAX_WAITING - waiting.size();
    if (!hasDropped && to > from) {
      var bytes = new byte[to - from];
      body.get(from, bytes);
      waiting.writeBytes(bytes);
    }
  }

  private byte[] takeWaiting() {
    if (hasDropped) {
      throw new IllegalStateException("More framing has passed the verifier than it allows");
    }
    byte[] bytes = waiting.toByteArray();
    waiting.reset();
    return bytes;
  }

  /**
   * Finds the byte that the verifier kept to itself. It comes next, unless it is a chunk of its
   * own, and so comes after the end of a chunk and the line of a header.
   */
  private int pastLastByte(byte[] rest, int from) {
    if (hasFoundPayload && rest[from + 1] != '\n') {
      return from + 1;
    }
    int endOfHeader = from + 2;
    while (rest[endOfHeader] != '\n') {
      endOfHeader++;
    }
    return endOfHeader + 2;
  }

  private static void give(ByteBuffer bytes, PayloadSink sink) throws IOException {
    if (bytes.hasRemaining()) {
      sink.accept(bytes);
    }
  }
}

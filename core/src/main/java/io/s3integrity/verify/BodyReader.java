package io.s3integrity.verify;

import io.s3integrity.Checksum;
import io.s3integrity.internal.io.Blocking;
import io.s3integrity.internal.io.FramingAware;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Moves a stream's bytes through a push engine, and its payload to the array of each read. It
 * pushes no more payload than the read has room for, so it stores none. Callers stop at the first
 * failure.
 */
final class BodyReader implements PayloadSink, FramingAware {
  /** For framing and short chunks. Longer runs of payload go straight to the caller's array. */
  private static final int WIRE_BUFFER = 1024;

  /** How much of a surplus is read in order to report its size. */
  private static final int MAX_SURPLUS = 1 << 20;

  private static final byte[] NO_BYTES = {};

  private final InputStream source;
  private final BodyVerifier engine;
  private final Expectations expected;
  private final long size;

  private ByteBuffer wire = ByteBuffer.wrap(NO_BYTES);
  private ByteBuffer out = wire;
  private boolean isFramed;
  private boolean hasRead;
  private long payloadAhead = Long.MAX_VALUE;
  private @Nullable PayloadVerifier verifier;
  private @Nullable VerifiedPayload result;

  BodyReader(InputStream source, BodyVerifier engine, Expectations expected) {
    this.source = source;
    this.engine = engine;
    this.expected = expected;
    this.size = expected.size == null ? Long.MAX_VALUE : expected.size;
  }

  @Override
  @SuppressWarnings("ByteBufferBackingArray") // Every buffer here wraps a whole array.
  public void accept(ByteBuffer payload) {
    if (payload.array() == out.array()) {
      out.position(out.position() + payload.remaining());
    } else {
      out.put(payload);
    }
  }

  @Override
  public void payloadAhead(long bytes) {
    isFramed = true;
    payloadAhead = bytes;
  }

  void hashedBy(PayloadVerifier last) {
    verifier = last;
  }

  Optional<VerifiedPayload> result() {
    return Optional.ofNullable(result);
  }

  /** Tells whether any of the source has been asked for. */
  boolean hasRead() {
    return hasRead;
  }

  long byteCount() {
    return verifier == null ? 0 : verifier.byteCount();
  }

  Optional<Checksum> runningMd5() {
    return verifier == null ? Optional.empty() : verifier.runningMd5();
  }

  /** Lets the engine refuse what it can before any byte is read, and tell how it is framed. */
  void start() throws IOException {
    engine.update(wire, this);
    if (isFramed) {
      wire = ByteBuffer.allocate(WIRE_BUFFER).limit(0);
    }
  }

  /** Returns the number of bytes read, which is 0 only at the end or without room. */
  int read(byte[] buffer, int offset, int length) throws IOException {
    if (result != null) {
      return 0;
    }
    hasRead = true;
    out = ByteBuffer.wrap(buffer, offset, length);
    try {
      while (result == null && (isComplete() || (length > 0 && out.position() == offset))) {
        if (!pushMore()) {
          result = engine.finish(this);
        }
      }
      return out.position() - offset;
    } catch (Throwable e) {
      // A caller that ignores the exception must not find the complete payload in its array.
      Arrays.fill(buffer, offset, Math.min(out.position() + 1, offset + length), (byte) 0);
      throw e;
    }
  }

  /** Reads past the framing that has arrived, to find out how much payload has. */
  int available() throws IOException {
    while (payloadAhead == 0
        && !isComplete()
        && (wire.hasRemaining() || (source.available() > 0 && refill(source.available())))) {
      pushWire(1);
    }
    long arrived = (long) wire.remaining() + source.available();
    // The last byte has to wait for the end of the source, so it is never promised.
    long promised = Math.min(Math.min(payloadAhead, arrived), size - byteCount() - 1);
    return (int) Math.max(0, Math.min(promised, Integer.MAX_VALUE));
  }

  private boolean isComplete() {
    return byteCount() == size;
  }

  /** Tells whether the source had more. */
  private boolean pushMore() throws IOException {
    int run = (int) Math.min(out.remaining(), Math.min(payloadAhead, size - byteCount()));
    if (!isFramed) {
      if (isComplete()) {
        requireEndOfSource();
        return false;
      }
      return pushInPlace(run);
    }
    if (!wire.hasRemaining() && run >= WIRE_BUFFER) {
      return pushInPlace(run);
    }
    if (!wire.hasRemaining() && !refill(WIRE_BUFFER)) {
      return false;
    }
    // Payload is never longer than its wire bytes, so pushing only as many as fit is safe.
    pushWire(isComplete() ? WIRE_BUFFER : out.remaining());
    return true;
  }

  @SuppressWarnings("ByteBufferBackingArray") // It wraps the caller's whole array.
  private boolean pushInPlace(int length) throws IOException {
    int count = Blocking.read(source, out.array(), out.position(), length);
    if (count > 0) {
      engine.update(ByteBuffer.wrap(out.array(), out.position(), count), this);
    }
    return count > 0;
  }

  @SuppressWarnings("ByteBufferBackingArray") // It was allocated here.
  private boolean refill(int maxBytes) throws IOException {
    hasRead = true;
    int count = Blocking.read(source, wire.array(), 0, Math.min(maxBytes, WIRE_BUFFER));
    wire.position(0).limit(Math.max(count, 0));
    return count > 0;
  }

  private void pushWire(int maxBytes) throws IOException {
    int end = wire.limit();
    engine.update(wire.limit(wire.position() + Math.min(wire.remaining(), maxBytes)), this);
    wire.limit(end);
  }

  /** The engine would refuse the first byte too many, and S3's error counts them all. */
  private void requireEndOfSource() throws IOException {
    long surplus = 0;
    var scratch = new byte[1];
    for (int count;
        surplus <= MAX_SURPLUS
            && (count = Blocking.read(source, scratch, 0, scratch.length)) > 0; ) {
      surplus += count;
      scratch = scratch.length == 1 ? new byte[4096] : scratch;
    }
    if (surplus > 0) {
      throw expected.mismatch(size, size + surplus);
    }
  }
}

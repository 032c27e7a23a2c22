package io.s3integrity.internal.wire;

import static java.util.Objects.requireNonNull;

import io.s3integrity.internal.io.BlockInputStream;
import io.s3integrity.internal.io.Blocking;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Queue;

/** A body that is read through a {@link WireRelay}. */
public final class RelayingInputStream extends BlockInputStream {
  private static final int MAX_READ = 16 * 1024;

  /** Room for the framing of a small payload, so that one read takes all of its body. */
  private static final int USUAL_FRAMING = 512;

  private final InputStream source;
  private final WireRelay relay;

  /** Not the caller's array, where a caller could find the bytes that have to wait. */
  private final byte[] wire;

  private final Queue<ByteBuffer> released = new ArrayDeque<>(2);
  private boolean isVerified;
  private boolean closed;

  private RelayingInputStream(InputStream source, WireRelay relay, int bufferSize) {
    this.source = requireNonNull(source);
    this.relay = relay;
    wire = new byte[bufferSize];
  }

  /** Verifies at once a payload that is declared to be empty, since nobody has to read that. */
  public static InputStream open(InputStream source, WireRelay relay, OptionalLong payloadSize)
      throws IOException {
    long bufferSize = Math.min(payloadSize.orElse(MAX_READ), MAX_READ) + USUAL_FRAMING;
    var stream = new RelayingInputStream(source, relay, (int) bufferSize);
    if (payloadSize.equals(OptionalLong.of(0))) {
      stream.fill();
    }
    return stream;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, buffer.length);
    requireUsable();
    if (length == 0) {
      return 0;
    }
    if (released.isEmpty()) {
      latch.run(this::fill);
    }
    int count = 0;
    while (count < length && !released.isEmpty()) {
      ByteBuffer next = released.element();
      int run = Math.min(length - count, next.remaining());
      next.get(buffer, offset + count, run);
      count += run;
      if (!next.hasRemaining()) {
        released.remove();
      }
    }
    return count == 0 ? -1 : count;
  }

  @Override
  public long transferTo(OutputStream out) throws IOException {
    requireNonNull(out);
    requireUsable();
    return latch.call(() -> copyTo(out));
  }

  /** Reads what has arrived, to find out how much of it may be handed on. */
  @Override
  public int available() throws IOException {
    requireUsable();
    while (released.isEmpty() && !isVerified && source.available() > 0) {
      latch.run(() -> push(Math.min(source.available(), wire.length)));
    }
    return released.stream().mapToInt(ByteBuffer::remaining).sum();
  }

  @Override
  public void close() throws IOException {
    if (!closed) {
      closed = true;
      source.close();
    }
  }

  private long copyTo(OutputStream out) throws IOException {
    long total = 0;
    for (fill(); !released.isEmpty(); fill()) {
      ByteBuffer next = released.remove();
      out.write(next.array(), next.arrayOffset() + next.position(), next.remaining());
      total += next.remaining();
    }
    return total;
  }

  private void fill() throws IOException {
    while (released.isEmpty() && !isVerified) {
      push(wire.length);
    }
  }

  private void push(int maxBytes) throws IOException {
    int count = Blocking.read(source, wire, 0, maxBytes);
    if (count < 0) {
      relay.finish(this::release);
      isVerified = true;
    } else {
      relay.update(ByteBuffer.wrap(wire, 0, count), this::release);
    }
  }

  private void release(ByteBuffer bytes) {
    released.add(bytes.duplicate());
  }

  private void requireUsable() throws IOException {
    latch.check();
    if (closed) {
      throw new IOException("Stream closed");
    }
  }
}

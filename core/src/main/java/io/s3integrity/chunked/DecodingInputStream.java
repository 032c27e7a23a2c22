package io.s3integrity.chunked;

import static java.util.Objects.requireNonNull;

import io.s3integrity.internal.BlockInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** Pulls a body through a {@link ChunkParser}. The verifying stream around it keeps failures. */
final class DecodingInputStream extends BlockInputStream {
  /** For framing and short chunks. Longer runs of payload go straight to the caller's array. */
  private static final int BUFFER_SIZE = 1024;

  private final InputStream source;
  private final ChunkParser parser;
  private final byte[] storage = new byte[BUFFER_SIZE];
  private final ByteBuffer wire = ByteBuffer.wrap(storage).limit(0);

  DecodingInputStream(InputStream source, ChunkParser parser) {
    this.source = requireNonNull(source);
    this.parser = parser;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    ByteBuffer out = ByteBuffer.wrap(buffer, offset, length);
    while (out.position() == offset && out.hasRemaining()) {
      if (wire.hasRemaining()) {
        decodeInto(out);
        continue;
      }
      long run = Math.min(length, parser.payloadAhead());
      boolean direct = run >= BUFFER_SIZE;
      int count = direct ? source.read(buffer, offset, (int) run) : source.read(storage);
      if (count < 0) {
        parser.finish();
        return -1;
      }
      if (direct) {
        parser.parse(ByteBuffer.wrap(buffer, offset, count), alreadyInPlace -> {});
        return count;
      }
      wire.position(0).limit(count);
    }
    return out.position() - offset;
  }

  /** Payload is never longer than its wire bytes, so parsing only as many as fit is safe. */
  private void decodeInto(ByteBuffer out) throws IOException {
    int end = wire.limit();
    wire.limit(wire.position() + Math.min(wire.remaining(), out.remaining()));
    parser.parse(wire, out::put);
    wire.limit(end);
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}

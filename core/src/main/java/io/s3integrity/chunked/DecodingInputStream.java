package io.s3integrity.chunked;

import static java.util.Objects.requireNonNull;

import io.s3integrity.internal.io.BlockInputStream;
import io.s3integrity.internal.io.Blocking;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The payload of an aws-chunked body, which ends only after the trailer. The verifying stream round
 * it checks the digests, and stops at the first failure.
 */
final class DecodingInputStream extends BlockInputStream {
  /** For framing and short chunks. Longer runs of payload go straight to the caller's array. */
  private static final int WIRE_BUFFER = 1024;

  private final InputStream source;
  private final ChunkParser parser;
  private final byte[] buffered = new byte[WIRE_BUFFER];
  private final ByteBuffer wire = ByteBuffer.wrap(buffered, 0, 0);

  DecodingInputStream(InputStream source, ChunkParser parser) {
    this.source = requireNonNull(source);
    this.parser = parser;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = 0;
    while (count == 0 && length > 0) {
      int run = (int) Math.min(length, parser.payloadAhead());
      if (!wire.hasRemaining() && run >= WIRE_BUFFER) {
        count = parsed(buffer, offset, Blocking.read(source, buffer, offset, run));
      } else {
        count = wire.hasRemaining() || refill(WIRE_BUFFER) ? take(buffer, offset, length) : -1;
      }
    }
    if (count < 0) {
      parser.finish();
    }
    return count;
  }

  /** Reads past the framing that has arrived, to find out how much payload has. */
  @Override
  public int available() throws IOException {
    while (parser.payloadAhead() == 0
        && (wire.hasRemaining() || (source.available() > 0 && refill(source.available())))) {
      parser.parseFraming(wire);
    }
    long arrived = Math.min((long) wire.remaining() + source.available(), Integer.MAX_VALUE);
    return (int) Math.min(parser.payloadAhead(), arrived);
  }

  @Override
  public void close() throws IOException {
    source.close();
  }

  /** Moves as much of the buffered payload as fits, and returns its length. */
  private int take(byte[] buffer, int offset, int length) throws IOException {
    int count = 0;
    try {
      while (count < length && wire.hasRemaining()) {
        parser.parseFraming(wire);
        int run = (int) Math.min(parser.payloadAhead(), Math.min(length - count, wire.remaining()));
        wire.get(buffer, offset + count, run);
        count += parsed(buffer, offset + count, run);
      }
    } catch (IOException e) {
      // The stream round this one does not learn of these bytes, and so cannot clear them.
      Arrays.fill(buffer, offset, offset + count, (byte) 0);
      throw e;
    }
    return count;
  }

  /** Shows the parser payload that is already where it is wanted. */
  private int parsed(byte[] buffer, int offset, int count) throws IOException {
    if (count > 0) {
      parser.parse(ByteBuffer.wrap(buffer, offset, count), inPlace -> {});
    }
    return count;
  }

  private boolean refill(int maxBytes) throws IOException {
    int count = Blocking.read(source, buffered, 0, Math.min(maxBytes, WIRE_BUFFER));
    wire.position(0).limit(Math.max(count, 0));
    return count > 0;
  }
}

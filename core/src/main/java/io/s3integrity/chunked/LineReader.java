package io.s3integrity.chunked;

import io.s3integrity.error.MalformedFramingException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Collects one CRLF-ended line of framing, across any number of buffers. */
final class LineReader {
  static final int MAX_LENGTH = 1024;

  private final StringBuilder line = new StringBuilder(32);
  private boolean afterCr;
  private boolean afterLf;

  /**
   * Consumes bytes up to the end of the line, and returns the line if it is complete.
   *
   * @param allowLf whether an LF may precede the CRLF, as in minio-go's trailers
   */
  @Nullable String read(ByteBuffer wire, boolean allowLf) throws MalformedFramingException {
    while (wire.hasRemaining()) {
      char c = (char) (wire.get() & 0xFF);
      if (afterCr && c == '\n') {
        return take();
      }
      if (afterCr || (afterLf && c != '\r') || (c == '\n' && (!allowLf || line.isEmpty()))) {
        throw new MalformedFramingException("a line does not end in CRLF");
      }
      afterCr = c == '\r';
      afterLf = c == '\n';
      if (!afterCr && !afterLf) {
        append(c);
      }
    }
    return null;
  }

  boolean isBetweenLines() {
    return line.isEmpty() && !afterCr;
  }

  private void append(char c) throws MalformedFramingException {
    if (line.length() == MAX_LENGTH) {
      throw new MalformedFramingException("a line is longer than " + MAX_LENGTH + " bytes");
    }
    line.append(c);
  }

  private String take() {
    String complete = line.toString();
    line.setLength(0);
    afterCr = false;
    return complete;
  }
}

package io.s3integrity.internal.form;

import io.s3integrity.internal.io.BlockInputStream;
import io.s3integrity.internal.io.Blocking;
import io.s3integrity.internal.io.KnowsItsEnd;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/**
 * The file in the rest of a form. Its last byte comes only once the whole form has been read. The
 * verifying stream round it checks the digests, and stops at the first failure.
 */
public final class FormFileStream extends BlockInputStream implements KnowsItsEnd {
  private static final int MAX_READ = 16 * 1024;

  private final InputStream source;
  private final FileParser parser;
  private final byte[] wire = new byte[MAX_READ];
  private final ByteBuffer file;
  private boolean ended;

  public FormFileStream(InputStream source, FormRest rest) {
    this.source = source;
    parser = new FileParser(rest);
    // One read, the byte that has waited, and a near miss of the delimiter.
    file = ByteBuffer.allocate(MAX_READ + rest.delimiter().length()).limit(0);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    while (length > 0 && !ended && (file.remaining() <= 1 || parser.hasFileEnded())) {
      fill();
    }
    if (length > 0 && isAtEnd()) {
      return -1;
    }
    int count = Math.min(length, ended ? file.remaining() : file.remaining() - 1);
    file.get(buffer, offset, Math.max(count, 0));
    return Math.max(count, 0);
  }

  @Override
  public boolean isAtEnd() {
    return ended && !file.hasRemaining();
  }

  @Override
  public int available() {
    return parser.hasFileEnded() && !ended ? 0 : Math.max(file.remaining() - 1, 0);
  }

  @Override
  public void close() throws IOException {
    source.close();
  }

  private void fill() throws IOException {
    int count = Blocking.read(source, wire, 0, wire.length);
    if (count < 0) {
      parser.finish();
      ended = true;
    } else if (parser.hasFileEnded()) {
      parser.parse(ByteBuffer.wrap(wire, 0, count), noneIsLeft -> {});
    } else {
      parser.parse(ByteBuffer.wrap(wire, 0, count), file.compact()::put);
      file.flip();
    }
  }
}

package io.s3integrity.object;

import static java.util.Objects.requireNonNull;

import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.internal.io.BlockInputStream;
import io.s3integrity.internal.io.Blocking;
import io.s3integrity.verify.PayloadVerifier;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;

/** Verifies runs of stored bytes one after another, and gives only the wanted range of them. */
final class CheckedRangeStream extends BlockInputStream {
  private static final int SCRATCH_LENGTH = 64 * 1024;

  private final InputStream stored;
  private final Iterator<StoredRun> laterRuns;
  private final ByteRange wanted;
  private final long storedEnd;
  private StoredRun run;
  private PayloadVerifier verifier;

  /** In the object, of the next stored byte. */
  private long position;

  private boolean closed;

  CheckedRangeStream(InputStream stored, List<StoredRun> runs, ByteRange wanted) {
    this.stored = requireNonNull(stored);
    this.laterRuns = runs.iterator();
    this.wanted = wanted;
    storedEnd = runs.get(runs.size() - 1).range().end();
    run = laterRuns.next();
    verifier = PayloadVerifier.of(run.expectations());
    position = run.range().offset();
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, buffer.length);
    latch.check();
    if (closed) {
      throw new IOException("Stream closed");
    }
    return length == 0 ? 0 : latch.call(() -> readWanted(buffer, offset, length));
  }

  private int readWanted(byte[] buffer, int offset, int length) throws IOException {
    if (position >= wanted.end()) {
      return -1;
    }
    hashUpTo(wanted.offset());
    int count = take(buffer, offset, Math.min(length, wanted.end() - position));
    if (position == wanted.end()) {
      // No last byte without the verdict.
      hashUpTo(run.range().end());
    }
    return count;
  }

  private void hashUpTo(long end) throws IOException {
    if (position < end) {
      var scratch = new byte[(int) Math.min(end - position, SCRATCH_LENGTH)];
      while (position < end) {
        take(scratch, 0, Math.min(end - position, scratch.length));
      }
    }
  }

  /** Reads within one run. The verifier compares the digest when it has that run's last byte. */
  private int take(byte[] buffer, int offset, long length) throws IOException {
    if (position == run.range().end()) {
      run = laterRuns.next();
      verifier = PayloadVerifier.of(run.expectations());
    }
    int count =
        Blocking.read(stored, buffer, offset, (int) Math.min(length, run.range().end() - position));
    if (count < 0) {
      throw new SizeMismatchException(
          S3Errors.internalError(), run.range().length(), verifier.byteCount());
    }
    verifier.update(ByteBuffer.wrap(buffer, offset, count));
    position += count;
    return count;
  }

  @Override
  public int available() throws IOException {
    latch.check();
    long arrived = position + (closed ? 0 : latch.call(stored::available));
    // The last wanted byte waits for the bytes after it, which are only hashed.
    long end = arrived >= storedEnd ? wanted.end() : Math.min(arrived, wanted.end() - 1);
    return (int) Math.max(0, end - Math.max(position, wanted.offset()));
  }

  @Override
  public void close() throws IOException {
    if (!closed) {
      closed = true;
      stored.close();
    }
  }
}

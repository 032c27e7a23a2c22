package io.s3integrity.stream;

import static java.util.Objects.requireNonNull;

import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.Hashing;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/**
 * Hashes what is written and checks it against {@link Expectations}. Not thread-safe.
 *
 * <pre>{@code
 * try (var out = VerifyingOutputStream.of(staging, expectations)) {
 *   produce(out);
 *   VerifiedPayload result = out.finish();
 * }
 * }</pre>
 *
 * <p>When the size is known, the write that completes a bad payload fails, and the last byte of a
 * good one is passed on by {@link #finish} or {@link #close}. After a failure, the target's
 * included, {@code finish} throws the same exception. Writes and flushes throw copies of it, so
 * that a wrapper such as {@code BufferedOutputStream} can be closed by try-with-resources.
 */
public final class VerifyingOutputStream extends OutputStream {
  private final OutputStream target;
  private final VerifyingWriter writer;

  @SuppressWarnings("ByteBufferBackingArray") // The sink gets only buffers that wrap an array.
  private VerifyingOutputStream(OutputStream target, Expectations expectations, Hashing hashing) {
    this.target = requireNonNull(target);
    this.writer =
        new VerifyingWriter(
            expectations,
            hashing,
            bytes -> target.write(bytes.array(), bytes.position(), bytes.remaining()));
  }

  /** Hashes what is written and keeps none of it. */
  public static VerifyingOutputStream of(Expectations expectations) {
    return of(OutputStream.nullOutputStream(), expectations);
  }

  /** Hashes what is written and passes it on. */
  public static VerifyingOutputStream of(OutputStream target, Expectations expectations) {
    return of(target, expectations, Hashing.inline());
  }

  /** Hashes what is written, in the given way, and passes it on. */
  public static VerifyingOutputStream of(
      OutputStream target, Expectations expectations, Hashing hashing) {
    return new VerifyingOutputStream(target, expectations, hashing);
  }

  /**
   * Ends the payload and gives the verdict, leaving the target open. Calling it again, also after
   * {@link #close}, gives the same.
   */
  public VerifiedPayload finish() throws IOException {
    return writer.finish();
  }

  /** Returns the number of bytes written so far. */
  public long byteCount() {
    return writer.byteCount();
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    writer.write(ByteBuffer.wrap(bytes, offset, length));
  }

  @Override
  public void flush() throws IOException {
    writer.flush(target);
  }

  /** Gives the verdict, unless an earlier call has thrown it, and closes the target in any case. */
  @Override
  public void close() throws IOException {
    writer.close(target);
  }
}

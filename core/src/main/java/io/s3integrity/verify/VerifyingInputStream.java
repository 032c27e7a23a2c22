package io.s3integrity.verify;

import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.internal.BlockInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Checks a stream against {@link Expectations} as it is read. Not thread-safe.
 *
 * <pre>{@code
 * try (var body = VerifyingInputStream.of(in, Expectations.builder().size(n).contentMd5(md5).build())) {
 *   body.transferTo(staging);
 *   commit(staging, body.result());
 * }
 * }</pre>
 *
 * <p>When the size is known, the read that would return the last byte first reads the source to its
 * end and verifies, so the source must end where the payload does. Otherwise the verdict comes in
 * place of the end of the stream. Skipped bytes are hashed, there is no mark or reset, and after a
 * failure every read throws the same exception.
 */
public final class VerifyingInputStream extends InputStream {
  private static final int TRANSFER_BUFFER = 64 * 1024;
  private static final int FIRST_TRANSFER_BUFFER = 4096;

  /** How much of a surplus is read in order to report its size. */
  private static final int MAX_SURPLUS = 1 << 20;

  private final InputStream source;
  private Expectations expected;
  private Hashing hashing;
  private @Nullable PayloadVerifier verifier;
  private @Nullable VerifiedPayload result;
  private @Nullable IOException failure;
  private boolean closed;

  private VerifyingInputStream(InputStream source, Expectations expected, Hashing hashing) {
    this.source = requireNonNull(source);
    this.expected = requireNonNull(expected);
    this.hashing = requireNonNull(hashing);
  }

  /**
   * Wraps a stream. If that is an unread verifying stream, it takes on the new expectations as well
   * and is itself returned, so nothing is hashed twice.
   *
   * @throws IllegalArgumentException if the two streams' expectations contradict each other
   */
  public static VerifyingInputStream of(InputStream source, Expectations expectations) {
    return of(source, expectations, Hashing.inline());
  }

  /** Wraps a stream as {@link #of(InputStream, Expectations)} does, hashed in the given way. */
  public static VerifyingInputStream of(
      InputStream source, Expectations expectations, Hashing hashing) {
    if (source instanceof VerifyingInputStream inner && inner.verifier == null && !inner.closed) {
      inner.expected = inner.expected.and(expectations);
      if (!hashing.equals(Hashing.inline())) {
        inner.hashing = hashing;
      }
      return inner;
    }
    return new VerifyingInputStream(source, expectations, hashing);
  }

  /**
   * Returns the result of a good verdict. An empty payload needs no read first.
   *
   * @throws IOException the failure, if the stream has failed
   * @throws IllegalStateException if the payload has not been read to its end
   */
  public VerifiedPayload result() throws IOException {
    if (failure != null) {
      throw failure;
    }
    verifyIfEmpty();
    if (result == null) {
      throw new IllegalStateException("No verdict yet: the payload has not been read to its end");
    }
    return result;
  }

  /** Returns the number of payload bytes read or skipped so far. */
  public long byteCount() {
    return verifier == null ? 0 : verifier.byteCount();
  }

  /** Returns the MD5 of the bytes so far, unless MD5 is off. It says nothing of the verdict. */
  public Optional<Checksum> runningMd5() {
    return (verifier == null ? newVerifier() : verifier).runningMd5();
  }

  @Override
  public int read() throws IOException {
    return BlockInputStream.readByte(this);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, buffer.length);
    requireUsable();
    if (verifier == null) {
      verifier = newVerifier();
    }
    try {
      int count = result == null ? readAndVerify(verifier, buffer, offset, length) : -1;
      return length == 0 ? 0 : count;
    } catch (IOException e) {
      failure = e;
      throw e;
    }
  }

  private int readAndVerify(PayloadVerifier verifier, byte[] buffer, int offset, int length)
      throws IOException {
    verifier.requireNotRefused();
    long remaining = expected.size == null ? Long.MAX_VALUE : expected.size - verifier.byteCount();
    int wanted = (int) Math.min(length, remaining);
    int count = wanted == 0 ? 0 : source.read(buffer, offset, wanted);
    if (count < 0) {
      finish(verifier);
      return -1;
    }
    if (count < remaining) {
      verifier.update(ByteBuffer.wrap(buffer, offset, count));
      return count;
    }
    try {
      requireEndOfSource(verifier.byteCount() + count);
      verifier.update(ByteBuffer.wrap(buffer, offset, count));
      finish(verifier);
    } catch (IOException e) {
      // A caller that ignores the exception must not find the complete payload in its array.
      Arrays.fill(buffer, offset, offset + count, (byte) 0);
      throw e;
    }
    return count == 0 ? -1 : count;
  }

  private void requireEndOfSource(long size) throws IOException {
    if (source.read() < 0) {
      return;
    }
    long surplus = 1;
    var scratch = new byte[FIRST_TRANSFER_BUFFER];
    for (int count; surplus <= MAX_SURPLUS && (count = source.read(scratch)) >= 0; ) {
      surplus += count;
    }
    throw new SizeMismatchException(size, size + surplus);
  }

  private void finish(PayloadVerifier verifier) throws IOException {
    VerifiedPayload own = verifier.finish();
    result =
        source instanceof TransformedInputStream transformed
            ? own.madeFrom(transformed.contentResult(), expected)
            : own;
  }

  private PayloadVerifier newVerifier() {
    boolean etagComesFromContent = source instanceof TransformedInputStream;
    return PayloadVerifier.of(
        etagComesFromContent ? expected.toBuilder().withoutMd5().build() : expected, hashing);
  }

  @Override
  public long transferTo(OutputStream out) throws IOException {
    // The buffer grows only once the payload has proved larger than it.
    long first = Math.min(expected.size().orElse(Long.MAX_VALUE), FIRST_TRANSFER_BUFFER);
    var buffer = new byte[(int) Math.max(1, first)];
    long total = 0;
    for (int count; (count = read(buffer)) >= 0; ) {
      out.write(buffer, 0, count);
      total += count;
      if (count == FIRST_TRANSFER_BUFFER && buffer.length == count && result == null) {
        buffer = new byte[TRANSFER_BUFFER];
      }
    }
    return total;
  }

  @Override
  public int available() throws IOException {
    requireUsable();
    if (result != null) {
      return 0;
    }
    // The last byte has to wait for the end of the source, so it is never promised.
    long free = expected.size == null ? Long.MAX_VALUE : expected.size - byteCount() - 1;
    return (int) Math.max(0, Math.min(source.available(), free));
  }

  /**
   * Closes the source. A payload that was only partly read gets no verdict. One that is expected to
   * be empty gets its verdict here at the latest, since nothing obliges a consumer to read it.
   */
  @Override
  public void close() throws IOException {
    if (closed) {
      return;
    }
    try (source) {
      verifyIfEmpty();
    } finally {
      closed = true;
    }
  }

  boolean isVerified() {
    return result != null;
  }

  private void verifyIfEmpty() throws IOException {
    if (verifier == null && !closed && expected.size != null && expected.size == 0) {
      transferTo(OutputStream.nullOutputStream());
    }
  }

  private void requireUsable() throws IOException {
    if (failure != null) {
      throw failure;
    }
    if (closed) {
      throw new IOException("Stream closed");
    }
  }
}

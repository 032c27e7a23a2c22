package io.s3integrity.verify;

import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.internal.io.BlockInputStream;
import io.s3integrity.internal.io.FailureLatch;
import io.s3integrity.internal.io.WireSource;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Checks a stream's size and digests against {@link Expectations} as it is read, and computes its
 * ETag and checksums in the same pass. Not thread-safe.
 *
 * <pre>{@code
 * var expected = Expectations.builder().size(5).contentMd5("XUFAKrxLKna5cZ2REBfFkg==").build();
 * try (var checked = VerifyingInputStream.of(source, expected)) {
 *   checked.transferTo(temporary); // throws IntegrityException if a check fails
 *   ETag etag = checked.result().etag(); // only now keep what was written
 * }
 * }</pre>
 *
 * <p>The outcome of the checks is called the <i>verdict</i>. When the size is known, the read that
 * would return the last byte first reads the source to its end and gives the verdict, so the source
 * must end where the payload does. Otherwise the read that would report the end of the stream gives
 * it.
 *
 * <p>Skipped bytes are hashed, and there is no mark or reset. After a failure every read throws the
 * same exception. That includes a failure of the source, and of the target of {@link #transferTo}.
 */
public final class VerifyingInputStream extends InputStream {
  private static final int TRANSFER_BUFFER = 64 * 1024;
  private static final int FIRST_TRANSFER_BUFFER = 4096;

  private final InputStream source;
  private final FailureLatch latch = new FailureLatch();
  private Expectations expected;
  private Hashing hashing;
  private @Nullable BodyReader reader;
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
   * <p>If the stream came from {@code open} of an upload, download or decoder, a contradiction is
   * the sender's fault, and a read reports it as S3's error.
   *
   * @throws IllegalArgumentException if two streams that this method made contradict each other
   */
  public static VerifyingInputStream of(InputStream source, Expectations expectations) {
    return of(source, expectations, Hashing.inline());
  }

  /** Wraps a stream as {@link #of(InputStream, Expectations)} does, hashed in the given way. */
  public static VerifyingInputStream of(
      InputStream source, Expectations expectations, Hashing hashing) {
    return source instanceof VerifyingInputStream inner && inner.takeOn(expectations, hashing)
        ? inner
        : new VerifyingInputStream(source, expectations, hashing);
  }

  private boolean takeOn(Expectations more, Hashing otherHashing) {
    if (closed || (reader != null && reader.hasRead())) {
      return false;
    }
    try {
      expected = expected.and(more);
    } catch (IllegalArgumentException contradiction) {
      if (source instanceof WireSource) {
        return false;
      }
      throw contradiction;
    }
    if (!otherHashing.equals(Hashing.inline())) {
      hashing = otherHashing;
    }
    reader = null;
    return true;
  }

  /**
   * Returns the result of a good verdict. An empty payload needs no read first.
   *
   * @throws IOException the failure, if the stream has failed
   * @throws IllegalStateException if the payload has not been read to its end
   */
  public VerifiedPayload result() throws IOException {
    latch.check();
    verifyIfEmpty();
    if (!isVerified()) {
      throw new IllegalStateException("No verdict yet: the payload has not been read to its end");
    }
    VerifiedPayload own = reader().result().orElseThrow();
    return source instanceof TransformedInputStream transformed
        ? own.madeFrom(transformed.contentResult(), expected)
        : own;
  }

  /** Returns the number of payload bytes read or skipped so far. */
  public long byteCount() {
    return reader == null ? 0 : reader.byteCount();
  }

  /** Returns the MD5 of the bytes so far, unless MD5 is off. It says nothing of the verdict. */
  public Optional<Checksum> runningMd5() {
    return reader == null ? PayloadVerifier.of(toCheck()).runningMd5() : reader.runningMd5();
  }

  @Override
  public int read() throws IOException {
    return BlockInputStream.readByte(this);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, buffer.length);
    requireUsable();
    int count = latch.call(() -> reader().read(buffer, offset, length));
    return count == 0 && length > 0 ? -1 : count;
  }

  @Override
  public long transferTo(OutputStream out) throws IOException {
    requireNonNull(out);
    requireUsable();
    return latch.call(() -> copyTo(out));
  }

  private long copyTo(OutputStream out) throws IOException {
    long first = Math.min(expected.size().orElse(Long.MAX_VALUE), FIRST_TRANSFER_BUFFER);
    var buffer = new byte[(int) Math.max(1, first)];
    long total = 0;
    for (int count; (count = read(buffer)) >= 0; ) {
      out.write(buffer, 0, count);
      total += count;
      // The buffer grows only once a read has filled it, and never beyond the payload.
      long useful =
          Math.min(TRANSFER_BUFFER, expected.size == null ? total : expected.size - byteCount());
      if (count == buffer.length && useful > count) {
        buffer = new byte[(int) useful];
      }
    }
    return total;
  }

  @Override
  public int available() throws IOException {
    requireUsable();
    return isVerified() ? 0 : latch.call(() -> reader().available());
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
    return reader != null && reader.result().isPresent();
  }

  /** Returns the latch, so that what loses this stream's bytes can take its result away too. */
  FailureLatch latch() {
    return latch;
  }

  private BodyReader reader() throws IOException {
    if (reader == null) {
      reader = new BodyReader(source, newEngine(), expected);
      reader.start();
    }
    return reader;
  }

  @SuppressWarnings("unchecked") // Every WireSource is made with this type.
  private BodyVerifier newEngine() {
    return source instanceof WireSource<?> wire
        ? ((BiFunction<Expectations, Hashing, BodyVerifier>) wire.engines())
            .apply(expected, hashing)
        : PayloadVerifier.of(toCheck(), hashing);
  }

  private Expectations toCheck() {
    boolean etagComesFromContent = source instanceof TransformedInputStream;
    return etagComesFromContent ? expected.toBuilder().withoutMd5().build() : expected;
  }

  private void verifyIfEmpty() throws IOException {
    if (expected.size != null && expected.size == 0 && !closed && !latch.hasFailed()) {
      transferTo(OutputStream.nullOutputStream());
    }
  }

  private void requireUsable() throws IOException {
    latch.check();
    if (closed) {
      throw new IOException("Stream closed");
    }
  }
}

package io.s3integrity.verify;

import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.internal.io.BlockInputStream;
import io.s3integrity.internal.io.Blocking;
import io.s3integrity.internal.io.FailureLatch;
import io.s3integrity.internal.io.KnowsItsEnd;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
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

  /** How much of a surplus is read in order to report its size. */
  private static final int MAX_SURPLUS = 1 << 20;

  /** The source writes to the caller's array, so the payload is where it is wanted. */
  private static final PayloadSink IN_PLACE = payload -> {};

  private final InputStream source;

  /** The source, if it verifies exactly the bytes that this stream does. */
  private final @Nullable VerifyingInputStream inner;

  private final @Nullable KnowsItsEnd sourceWithEnd;
  private final boolean givesETag;
  private final Expectations expected;
  private final DigestSet digests;
  private final PayloadVerifier verifier;
  private final FailureLatch latch;
  private @Nullable VerifiedPayload verdict;

  /** Kept, since a call knows the result of its own stream by identity. */
  private @Nullable VerifiedPayload ofBoth;

  private boolean closed;

  private VerifyingInputStream(InputStream source, Expectations own, Hashing hashing) {
    this.source = requireNonNull(source);
    inner = source instanceof VerifyingInputStream other && other.isUnread() ? other : null;
    sourceWithEnd = source instanceof KnowsItsEnd known ? known : null;
    boolean sourceGivesETag =
        source instanceof TransformedInputStream || (inner != null && inner.givesETag);
    givesETag = sourceGivesETag || own.givesETag();
    Expectations needed = sourceGivesETag ? own.toBuilder().withoutMd5().build() : own;
    expected = (inner == null ? needed : needed.ofSameContentAs(inner.expected)).settled();
    digests =
        new DigestSet(expected, requireNonNull(hashing), inner == null ? null : inner.digests);
    verifier = new PayloadVerifier(expected, digests);
    latch = inner == null ? new FailureLatch() : inner.latch;
  }

  /**
   * Returns a new stream that checks the source.
   *
   * <p>If the source is an unread verifying stream, each of the two makes its own checks and throws
   * its own errors. Read only the new one. Its result covers both, nothing is hashed twice, and
   * after a failure neither has a result.
   */
  public static VerifyingInputStream of(InputStream source, Expectations expectations) {
    return of(source, expectations, Hashing.inline());
  }

  /** Wraps a stream as {@link #of(InputStream, Expectations)} does, hashed in the given way. */
  public static VerifyingInputStream of(
      InputStream source, Expectations expectations, Hashing hashing) {
    return new VerifyingInputStream(source, expectations, hashing);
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
    if (verdict == null) {
      throw new IllegalStateException("No verdict yet: the payload has not been read to its end");
    }
    if (source instanceof TransformedInputStream transformed) {
      return verdict.madeFrom(transformed.contentResult(), expected);
    }
    if (inner != null && ofBoth == null) {
      ofBoth = verdict.and(inner.result(), expected);
    }
    return ofBoth == null ? verdict : ofBoth;
  }

  /** Returns the number of payload bytes read or skipped so far. */
  public long byteCount() {
    return verifier.byteCount();
  }

  /** Returns the MD5 of the bytes so far, unless MD5 is off. It says nothing of the verdict. */
  public Optional<Checksum> runningMd5() {
    return verifier.runningMd5();
  }

  @Override
  public int read() throws IOException {
    return BlockInputStream.readByte(this);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, buffer.length);
    requireUsable();
    int count = isVerified() ? 0 : latch.call(() -> readAndVerify(buffer, offset, length));
    return count == 0 && length > 0 ? -1 : count;
  }

  /** Returns the number of bytes read, which is 0 only at the end or without room. */
  private int readAndVerify(byte[] buffer, int offset, int length) throws IOException {
    requireReadable();
    int wanted = (int) Math.min(length, bytesLeft());
    int count = wanted == 0 ? 0 : Blocking.read(source, buffer, offset, wanted);
    try {
      if (count > 0) {
        verifier.update(ByteBuffer.wrap(buffer, offset, count), IN_PLACE);
      }
      if (bytesLeft() == 0) {
        requireEndOfSource();
      }
      if (bytesLeft() == 0 || count < 0 || (sourceWithEnd != null && sourceWithEnd.isAtEnd())) {
        verdict = verifier.finish(IN_PLACE);
      }
    } catch (Throwable e) {
      // A caller that ignores the exception must not find the complete payload in its array.
      Arrays.fill(buffer, offset, offset + Math.max(count, 0), (byte) 0);
      throw e;
    }
    return Math.max(count, 0);
  }

  /** Refuses what needs no byte to be refused. */
  private void requireReadable() throws IOException {
    if (inner != null && inner.byteCount() != byteCount()) {
      throw new IOException("Other code has read from the verifying stream that this one wraps");
    }
    verifier.requireOpen();
  }

  /** The verifier would refuse the first byte too many, and S3's error counts them all. */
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
      throw expected.mismatch(byteCount(), byteCount() + surplus);
    }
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

  /**
   * Counts only the payload that has arrived. On JDK 17, a {@code GZIPInputStream} takes 0 between
   * two gzip members for the end, and {@link #result()} then throws. So stage such a payload first,
   * and unzip the staged copy.
   */
  @Override
  public int available() throws IOException {
    requireUsable();
    return isVerified() ? 0 : latch.call(this::promisedBytes);
  }

  /** The last byte has to wait for the end of the source, so it is never promised. */
  private int promisedBytes() throws IOException {
    requireReadable();
    return bytesLeft() <= 1 ? 0 : (int) Math.min(source.available(), bytesLeft() - 1);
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
    return verdict != null;
  }

  /** Returns the latch, so that what loses this stream's bytes can take its result away too. */
  FailureLatch latch() {
    return latch;
  }

  private boolean isUnread() {
    return byteCount() == 0 && !closed;
  }

  private long bytesLeft() {
    return expected.size == null ? Long.MAX_VALUE : expected.size - byteCount();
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

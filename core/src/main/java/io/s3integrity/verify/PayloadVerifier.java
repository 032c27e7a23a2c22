package io.s3integrity.verify;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.error.TooLargeException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Checks a plain payload against {@link Expectations} in one pass. Not thread-safe.
 *
 * <pre>{@code
 * var verifier = PayloadVerifier.of(Expectations.builder().size(n).checksum(crc).build());
 * for (ByteBuffer piece : pieces) verifier.update(piece);
 * VerifiedPayload result = verifier.finish();
 * }</pre>
 *
 * <p>To pass the bytes on as well, use the forms that take a {@link PayloadSink}. After a failure
 * every call throws the same exception.
 */
public final class PayloadVerifier implements BodyVerifier {
  private final Expectations expected;
  private final DigestSet digests;
  private long count;
  private @Nullable ByteBuffer lastByte;
  private @Nullable VerifiedPayload result;
  private @Nullable IntegrityException refusal;
  private @Nullable IOException sinkFailure;
  private boolean finished;

  private PayloadVerifier(Expectations expected, Hashing hashing) {
    this.expected = expected;
    this.digests = new DigestSet(expected, hashing);
    if (expected.size != null) {
      try {
        expected.checkBounds(expected.size);
      } catch (IntegrityException e) {
        refusal = e;
      }
    }
  }

  /** Starts a payload. */
  public static PayloadVerifier of(Expectations expectations) {
    return of(expectations, Hashing.inline());
  }

  /** Starts a payload, hashed in the given way. */
  public static PayloadVerifier of(Expectations expectations, Hashing hashing) {
    return new PayloadVerifier(expectations, hashing);
  }

  /**
   * Takes all the remaining bytes of a heap or direct buffer. The update that reaches the expected
   * size also compares the digests, unless a trailing checksum is still to come.
   */
  public void update(ByteBuffer payload) throws IntegrityException {
    hash(payload);
    payload.position(payload.limit());
    if (isComplete() && expected.trailers.isEmpty()) {
      verdict();
    }
  }

  @Override
  public void update(ByteBuffer payload, PayloadSink sink) throws IOException {
    requireWorkingSink();
    hash(payload);
    int end = payload.limit();
    if (payload.hasRemaining() && isComplete()) {
      lastByte = ByteBuffer.wrap(new byte[] {payload.get(end - 1)});
      payload.limit(end - 1);
    }
    try {
      if (payload.hasRemaining()) {
        give(payload, sink);
      }
    } finally {
      payload.limit(end).position(end);
    }
  }

  /** Ends the payload and gives the verdict. Calling it again gives the same. */
  public VerifiedPayload finish() throws IntegrityException {
    if (lastByte != null || sinkFailure != null) {
      throw new IllegalStateException("A payload that went to a sink ends with finish(sink)");
    }
    finished = true;
    return verdict();
  }

  @Override
  public VerifiedPayload finish(PayloadSink sink) throws IOException {
    requireWorkingSink();
    finished = true;
    VerifiedPayload verified = verdict();
    ByteBuffer held = lastByte;
    lastByte = null;
    if (held != null) {
      give(held, sink);
    }
    return verified;
  }

  /** Returns the number of payload bytes so far. */
  public long byteCount() {
    return count;
  }

  /** Returns the MD5 of the bytes so far, unless MD5 is off. It says nothing of the verdict. */
  public Optional<Checksum> runningMd5() {
    return digests.digest(ChecksumAlgorithm.MD5);
  }

  /** Throws if the payload has failed, or was bound to from its declared size. */
  void requireNotRefused() throws IntegrityException {
    if (refusal != null) {
      throw refusal;
    }
  }

  private boolean isComplete() {
    return expected.size != null && count == expected.size;
  }

  private void hash(ByteBuffer payload) throws IntegrityException {
    requireNotRefused();
    if (finished) {
      throw new IllegalStateException("The payload has ended");
    }
    long total = count + payload.remaining();
    if (expected.size != null && total > expected.size) {
      refusal = new SizeMismatchException(expected.size, total);
    } else if (total > expected.maxSize) {
      refusal = new TooLargeException(expected.maxSize, total);
    }
    requireNotRefused();
    digests.update(payload);
    count = total;
  }

  private VerifiedPayload verdict() throws IntegrityException {
    requireNotRefused();
    if (result == null) {
      try {
        result = Verdict.reach(expected, count, digests);
      } catch (IntegrityException e) {
        refusal = e;
        throw e;
      }
    }
    return result;
  }

  private void give(ByteBuffer bytes, PayloadSink sink) throws IOException {
    try {
      sink.accept(bytes);
    } catch (IOException e) {
      sinkFailure = e;
      throw e;
    } catch (RuntimeException e) {
      sinkFailure = new IOException("The sink failed", e);
      throw e;
    }
  }

  private void requireWorkingSink() throws IOException {
    if (sinkFailure != null) {
      throw sinkFailure;
    }
  }
}

package io.s3integrity.verify;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.TooLargeException;
import io.s3integrity.internal.io.FailureLatch;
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
  private static final String NEEDS_SINK = "A payload that went to a sink ends with finish(sink)";

  private final Expectations expected;
  private final DigestSet digests;
  private final FailureLatch latch = new FailureLatch();
  private long count;
  private @Nullable ByteBuffer lastByte;
  private @Nullable VerifiedPayload result;
  private boolean finished;
  private boolean inSink;

  PayloadVerifier(Expectations expected, DigestSet digests) {
    this.expected = expected;
    this.digests = digests;
    if (expected.size != null) {
      try {
        expected.checkBounds(expected.size);
      } catch (IntegrityException e) {
        latch.record(e);
      }
    }
  }

  /** Starts a payload. */
  public static PayloadVerifier of(Expectations expectations) {
    return of(expectations, Hashing.inline());
  }

  /** Starts a payload, hashed in the given way. */
  public static PayloadVerifier of(Expectations expectations, Hashing hashing) {
    Expectations expected = expectations.settled();
    return new PayloadVerifier(expected, new DigestSet(expected, hashing, null));
  }

  /**
   * Takes all the remaining bytes of a heap or direct buffer. The update that reaches the expected
   * size also compares the digests, unless a trailing checksum is still to come.
   */
  public void update(ByteBuffer payload) throws IntegrityException {
    try {
      requireOpen();
      latch.run(() -> hash(payload));
      payload.position(payload.limit());
      if (isComplete() && expected.trailers.isEmpty()) {
        latch.call(this::verdict);
      }
    } catch (IOException e) {
      throw asRefusal(e);
    }
  }

  @Override
  public void update(ByteBuffer payload, PayloadSink sink) throws IOException {
    requireOpen();
    latch.run(() -> hashAndGive(payload, sink));
  }

  /** Ends the payload and gives the verdict. Calling it again gives the same. */
  public VerifiedPayload finish() throws IntegrityException {
    if (lastByte != null) {
      throw new IllegalStateException(NEEDS_SINK);
    }
    try {
      return finish(nothingIsHeld -> {});
    } catch (IOException e) {
      throw asRefusal(e);
    }
  }

  @Override
  public VerifiedPayload finish(PayloadSink sink) throws IOException {
    requireOutsideSink();
    finished = true;
    VerifiedPayload verified = latch.call(this::verdict);
    ByteBuffer held = lastByte;
    lastByte = null;
    if (held != null) {
      latch.run(() -> give(held, sink));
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

  private boolean isComplete() {
    return expected.size != null && count == expected.size;
  }

  private void hash(ByteBuffer payload) throws IntegrityException {
    long total = count + payload.remaining();
    if (expected.size != null && total > expected.size) {
      throw expected.mismatch(expected.size, total);
    }
    if (total > expected.maxSize) {
      throw new TooLargeException(expected.maxSize, total);
    }
    digests.update(payload);
    count = total;
  }

  private void hashAndGive(ByteBuffer payload, PayloadSink sink) throws IOException {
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

  private VerifiedPayload verdict() throws IntegrityException {
    if (result == null) {
      result = ExpectationChecker.reach(expected, count, digests);
    }
    return result;
  }

  private void give(ByteBuffer bytes, PayloadSink sink) throws IOException {
    inSink = true;
    try {
      offerUntilTaken(bytes, sink);
    } catch (RuntimeException e) {
      // Thrown again as it is, it would pass for a misuse of the later call.
      latch.record(new IOException("The sink failed", e));
      throw e;
    } finally {
      inSink = false;
    }
  }

  private static void offerUntilTaken(ByteBuffer bytes, PayloadSink sink) throws IOException {
    int start = bytes.position();
    int end = bytes.limit();
    sink.accept(bytes);
    // A sink that leaves the position alone has used the bytes where they are.
    for (int from; (from = bytes.position()) > start && from < end; ) {
      sink.accept(bytes.limit(end));
      if (bytes.position() <= from) {
        throw new IOException("The sink left " + (end - from) + " bytes untaken");
      }
    }
  }

  void requireOpen() throws IOException {
    latch.check();
    requireOutsideSink();
    if (finished) {
      throw new IllegalStateException("The payload has ended");
    }
  }

  private void requireOutsideSink() {
    if (inSink) {
      throw new IllegalStateException("A sink must not call the verifier that is calling it");
    }
  }

  /** Only a sink can have thrown another IOException. */
  private static IntegrityException asRefusal(IOException failure) {
    if (failure instanceof IntegrityException refusal) {
      return refusal;
    }
    throw new IllegalStateException(NEEDS_SINK, failure);
  }
}

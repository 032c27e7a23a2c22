package io.s3integrity.servlet;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.MalformedFramingException;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.internal.wire.WireRelay;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.Check;
import io.s3integrity.verify.VerifiedPayload;
import jakarta.servlet.ServletInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Moves a {@link RawBody} through the verifier, one read at a time, and holds the payload of that
 * read, which behind a {@link WireRelay} has its framing still. It is the same with and without
 * blocking, since a servlet can switch midway. Not thread-safe.
 */
final class BodyReader {
  private static final int MAX_READ = 16 * 1024;

  /** Room for what the verifier has held back, which comes on top of a read. */
  private static final int USUALLY_HELD = 256;

  /** The checks that a payload can pass without its last bytes. */
  private static final Set<Check> SILENT_OF_THE_END = Set.of(Check.SIZE_BOUNDS);

  private final RawBody raw;
  private final UploadRequest upload;
  private final BodyVerifier verifier;
  private final Runnable onVerdict;
  private final byte[] wire;

  private ByteBuffer payload;
  private long decoded;
  private volatile @Nullable VerifiedPayload result;
  private volatile @Nullable IntegrityException failure;

  BodyReader(RawBody raw, UploadRequest upload, BodyVerifier verifier, Runnable onVerdict) {
    this.raw = raw;
    this.upload = upload;
    this.onVerdict = onVerdict;
    this.verifier = verifier;
    wire = new byte[(int) Math.min(raw.maxLength(), MAX_READ)];
    payload = ByteBuffer.allocate(wire.length + Math.min(wire.length, USUALLY_HELD)).limit(0);
  }

  Optional<VerifiedPayload> result() {
    return Optional.ofNullable(result);
  }

  Optional<IntegrityException> failure() {
    return Optional.ofNullable(failure);
  }

  boolean hasVerdict() {
    return result != null || failure != null;
  }

  /** Returns the payload that is at hand, for the caller to take from. */
  ByteBuffer payload() {
    return payload;
  }

  /** After a good verdict, tells whether what is at hand is more than the closing framing. */
  boolean holdsPayload() {
    return payload.remaining() > (verifier instanceof WireRelay relay ? relay.closingLength() : 0);
  }

  /**
   * Reads until there is payload or a verdict. The last piece of the payload waits for the verdict
   * as a whole, since a parser may be content without the last byte.
   *
   * @return false if that would block, and the container will call the listener
   */
  boolean fill() {
    try {
      while (!hasVerdict() && needsMore()) {
        if (!raw.isReady()) {
          return false;
        }
        push(raw.read(wire, 0, wire.length));
      }
    } catch (IOException | RuntimeException | Error e) {
      fail(e);
    }
    return true;
  }

  /** Returns the container's stream unless there is a verdict. It is never waited for again. */
  Optional<ServletInputStream> stopBlocking() {
    try {
      return hasVerdict() ? Optional.empty() : Optional.of(raw.stopBlocking());
    } catch (IOException | RuntimeException e) {
      fail(e);
      return Optional.empty();
    }
  }

  /** An {@link IOException} of the container's is the client's fault, and anything else is ours. */
  void fail(Throwable cause) {
    if (!hasVerdict()) {
      payload.limit(0);
      failure = asS3Error(cause);
      onVerdict.run();
    }
  }

  private boolean needsMore() {
    return !payload.hasRemaining() || decoded + 1 == upload.size().orElse(0) || raw.hasFailed();
  }

  private void push(int count) throws IOException {
    payload.compact();
    if (count >= 0) {
      verifier.update(ByteBuffer.wrap(wire, 0, count), this::take);
      payload.flip();
    } else {
      VerifiedPayload verified = verifier.finish(this::take);
      if (!upload.mode().isChunked() && SILENT_OF_THE_END.containsAll(verified.checks())) {
        raw.requireProofOfEnd(upload.operation().isUpload());
      }
      payload.flip();
      result = verified;
      onVerdict.run();
    }
  }

  private void take(ByteBuffer bytes) {
    decoded += bytes.remaining();
    if (bytes.remaining() > payload.remaining()) {
      payload = ByteBuffer.allocate(payload.capacity() + bytes.remaining()).put(payload.flip());
    }
    payload.put(bytes);
  }

  private static IntegrityException asS3Error(Throwable cause) {
    if (cause instanceof IOException && !(cause instanceof IntegrityException)) {
      var cut = new MalformedFramingException("the body was cut short, or its framing is broken");
      cut.initCause(cause);
      return cut;
    }
    return IntegrityException.answerTo(cause);
  }
}

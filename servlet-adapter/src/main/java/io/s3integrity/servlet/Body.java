package io.s3integrity.servlet;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.MalformedFramingException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.Hashing;
import io.s3integrity.verify.VerifiedPayload;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Moves the container's stream through the verifier, one read at a time, and holds the payload of
 * that read. It is the same with and without blocking, since a servlet can switch midway. Not
 * thread-safe, except where that is said.
 */
final class Body {
  private static final int MAX_READ = 16 * 1024;

  private final HttpServletRequest request;
  private final RequestHead head;
  private final BodyVerifier verifier;
  private final OptionalLong size;
  private final Runnable onVerdict;
  private final byte[] wire;
  private final ByteBuffer payload;

  private @Nullable ServletInputStream source;
  private volatile boolean sourceEnded;
  private volatile @Nullable Throwable sourceFailure;
  private boolean blocks = true;
  private long decoded;
  private volatile @Nullable VerifiedPayload result;
  private volatile @Nullable IntegrityException failure;

  Body(HttpServletRequest request, UploadRequest upload, Hashing hashing, Runnable onVerdict) {
    this.request = request;
    this.onVerdict = onVerdict;
    head = new RequestHead(request);
    verifier = upload.newVerifier(this::trailers, hashing);
    size = upload.size();
    sourceEnded = !head.mayHaveBody();
    long length = request.getContentLengthLong();
    wire = new byte[sourceEnded ? 0 : (int) (length > 0 ? Math.min(length, MAX_READ) : MAX_READ)];
    // The last byte comes on top, with the verdict.
    payload = ByteBuffer.allocate(wire.length + 1).limit(0);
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

  /**
   * Reads until there is payload or a verdict. The last piece of the payload waits for the verdict
   * as a whole, since a parser may be content without the last byte.
   *
   * @return false if that would block, and the container will call the listener
   */
  boolean fill() {
    try {
      while (!hasVerdict() && needsMore()) {
        if (!isSourceReady()) {
          return false;
        }
        push(readSource());
      }
    } catch (IOException | RuntimeException | Error e) {
      fail(e);
    }
    return true;
  }

  /** Returns the container's stream unless there is a verdict. It is never waited for again. */
  Optional<ServletInputStream> stopBlocking() {
    blocks = false;
    try {
      return hasVerdict() ? Optional.empty() : Optional.of(source());
    } catch (IOException | RuntimeException e) {
      fail(e);
      return Optional.empty();
    }
  }

  /** Takes the container's word, on any thread, that nothing more will come. */
  void endSource(Optional<Throwable> cause) {
    cause.ifPresent(each -> sourceFailure = each);
    sourceEnded = true;
  }

  boolean hasSourceEnded() {
    return sourceEnded;
  }

  /** An {@link IOException} of the container's is the client's fault, and anything else is ours. */
  void fail(Throwable cause) {
    if (!hasVerdict()) {
      payload.limit(0);
      failure = asS3Error(cause);
      onVerdict.run();
    }
  }

  /** After a refusal, reads what the client is still sending, where that may block. */
  void discardLeftovers() {
    if (source == null) {
      Leftovers.discardUnasked(request);
    } else if (blocks && !sourceEnded) {
      Leftovers.discard(request);
    }
  }

  private boolean needsMore() {
    return !payload.hasRemaining() || decoded + 1 == size.orElse(0) || sourceFailure != null;
  }

  private boolean isSourceReady() throws IOException {
    if (!blocks && !sourceEnded && source().isFinished()) {
      sourceEnded = true;
    }
    return blocks || sourceEnded || source().isReady();
  }

  private int readSource() throws IOException {
    if (!sourceEnded) {
      try {
        return source().read(wire);
      } catch (IOException e) {
        sourceEnded = true;
        throw e;
      }
    }
    if (sourceFailure != null) {
      throw new IOException("The connection failed", sourceFailure);
    }
    return -1;
  }

  private void push(int count) throws IOException {
    payload.compact();
    if (count >= 0) {
      verifier.update(ByteBuffer.wrap(wire, 0, count), this::take);
      payload.flip();
    } else {
      VerifiedPayload verified = verifier.finish(this::take);
      payload.flip();
      result = verified;
      onVerdict.run();
    }
  }

  private void take(ByteBuffer bytes) {
    decoded += bytes.remaining();
    payload.put(bytes);
  }

  /** Asked for only when needed, since a container may then send {@code 100 Continue}. */
  private ServletInputStream source() throws IOException {
    if (source == null) {
      source = request.getInputStream();
      // Without a length, nothing else would tell this from an empty upload.
      if (head.isHttpChunked() && source.isFinished()) {
        throw new IllegalStateException("Something before IntegrityFilter has read the body");
      }
    }
    return source;
  }

  private Headers trailers() {
    return source != null && request.isTrailerFieldsReady()
        ? Headers.of(request.getTrailerFields())
        : Headers.none();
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

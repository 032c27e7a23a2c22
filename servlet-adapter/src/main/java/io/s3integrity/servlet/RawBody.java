package io.s3integrity.servlet;

import io.s3integrity.http.Headers;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A body as the container gives it. Only its stream can say that it has ended, since a container
 * calls {@code onAllDataRead} with bytes still in its buffer. Not thread-safe, except where that is
 * said.
 */
final class RawBody {
  private final HttpServletRequest request;
  private final RequestHead head;
  private final ContainerRequest container;

  private @Nullable ServletInputStream stream;
  private boolean blocks = true;
  private boolean ended;
  private long count;
  private volatile @Nullable Throwable failure;
  private volatile boolean mayBeDropped;

  /** Whether code before the filter has read from a body that has no length. */
  private boolean wasReadBefore;

  RawBody(HttpServletRequest request) {
    this.request = request;
    head = new RequestHead(request);
    container = ContainerRequest.under(request);
    ended = !head.mayHaveBody();
  }

  /** Returns the most that a read can give, which is 0 for a request without a body. */
  long maxLength() {
    long declared = request.getContentLengthLong();
    return ended ? 0 : declared > 0 ? declared : Long.MAX_VALUE;
  }

  /** Tells whether a read would not block. If it would, the container will call its listener. */
  boolean isReady() throws IOException {
    if (blocks || hasFailed() || hasEnded()) {
      return true;
    }
    // The end can arrive between two questions, and is then not always followed by a call.
    return stream().isReady() || hasEnded();
  }

  /** Returns the body as a stream that blocks, whose bytes are counted here too. */
  InputStream asStream() {
    return new InputStream() {
      @Override
      public int read() throws IOException {
        var one = new byte[1];
        return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
      }

      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        return RawBody.this.read(buffer, offset, length);
      }
    };
  }

  int read(byte[] buffer, int offset, int length) throws IOException {
    if (hasFailed()) {
      throw new IOException("The connection failed", failure);
    }
    try {
      int read = ended ? -1 : stream().read(buffer, offset, length);
      ended = read < 0;
      count += Math.max(read, 0);
      if (ended && stream != null && request.getContentLengthLong() < 0) {
        refuseWhatIsKnownToBeNoEnd();
      }
      return read;
    } catch (IOException e) {
      ended = true;
      throw e;
    }
  }

  /**
   * Refuses an end that may be none, for a body that has no length, framing or digest to show that.
   * A container also gives -1 once it has dropped the rest, or given it to another reader.
   */
  void requireProofOfEnd(boolean isUpload) throws IOException {
    if (stream == null) {
      return;
    }
    if (mayBeDropped || request.getAttribute(RequestDispatcher.ERROR_EXCEPTION) != null) {
      throw new IOException("The body ended after an error");
    }
    requireNothingTakenByOthers();
    // Without the container's count, a body that was read and is replayed looks like a used one.
    if (wasReadBefore && container.bytesGiven().isEmpty() && (isUpload || head.isHttpChunked())) {
      throw readBefore();
    }
  }

  /** Returns the container's stream, which is never waited for again. */
  ServletInputStream stopBlocking() throws IOException {
    blocks = false;
    return stream();
  }

  /**
   * Tells whether a new listener may never hear of what an earlier read has left. Undertow calls at
   * the next bytes or the end, and a read from another thread meanwhile could lose bytes.
   */
  boolean mayStaySilent() {
    return count > 0 && !container.isOfUndertow();
  }

  /** Takes the word, on any thread, that nothing more can be read. */
  void fail(Throwable cause) {
    failure = cause;
  }

  boolean hasFailed() {
    return failure != null;
  }

  /** Takes the word, on any thread, that the container is handling an error of the request's. */
  void distrustEnd() {
    mayBeDropped = true;
  }

  Headers trailers() {
    return stream != null && request.isTrailerFieldsReady()
        ? Headers.of(request.getTrailerFields())
        : Headers.none();
  }

  /** After a refusal, reads what the client is still sending, where that may block. */
  void discardLeftovers() {
    if (stream == null) {
      RefusedBodyDrain.discardUnasked(request);
    } else if (blocks && !ended && !hasFailed()) {
      RefusedBodyDrain.discard(request);
    }
  }

  private void refuseWhatIsKnownToBeNoEnd() throws IOException {
    if (hasFailed() || container.isBroken(/* isHttp2= */ !head.isHttp1())) {
      throw new IOException("The connection failed", failure);
    }
    if (count == 0) {
      requireNothingTakenByOthers();
    }
  }

  private boolean hasEnded() throws IOException {
    ended = ended || stream().isFinished();
    return ended;
  }

  /** An earlier filter may read the body if it gives all of it again, or change it as we read. */
  private void requireNothingTakenByOthers() {
    boolean mayBeChanged = !wasReadBefore && stream != null && !container.owns(stream);
    if (!mayBeChanged && count < container.bytesGiven().orElse(0)) {
      throw readBefore();
    }
  }

  private static IllegalStateException readBefore() {
    return new IllegalStateException("Something other than IntegrityFilter has read the body");
  }

  /** Asked for only when needed, since a container may then send {@code 100 Continue}. */
  private ServletInputStream stream() throws IOException {
    if (stream == null) {
      stream = request.getInputStream();
      if (request.getContentLengthLong() < 0) {
        OptionalLong given = container.bytesGiven();
        wasReadBefore = given.isPresent() ? given.getAsLong() > 0 : stream.isFinished();
      }
    }
    return stream;
  }
}

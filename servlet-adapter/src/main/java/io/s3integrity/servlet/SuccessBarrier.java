package io.s3integrity.servlet;

import io.s3integrity.error.IntegrityException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a success from reaching the client before the verdict, and a servlet away from the response
 * after a refusal. Nothing is buffered here: a servlet's bytes wait in the container's buffer.
 */
final class SuccessBarrier {
  interface Call<E extends Exception> {
    void run() throws E;
  }

  interface Getter<T> {
    T get() throws IOException;
  }

  /** A {@code Content-Length} or its removal, and the call that sets it. */
  record Length(Optional<String> value, Runnable setter) {}

  private enum State {
    HOLDING,
    OPEN,
    REFUSED
  }

  /** How much of a success may be written before the verdict. */
  private static final int MAX_EARLY_BYTES = 512 * 1024;

  private final Lock lock = new ReentrantLock();
  private final HttpServletResponse response;

  /** The container's own, since a wrapper can ignore a size for the buffer. */
  private final HttpServletResponse buffered;

  private final ErrorResponse errors;
  private final BooleanSupplier forceVerdict;
  private final Runnable onErrorSent;
  private long earlyBytes;
  private volatile boolean including;
  private volatile State state = State.HOLDING;

  /** It has to wait, because a container ends a response that reaches it. */
  private volatile @Nullable Length length;

  /** A {@code sendError} or {@code sendRedirect} with a status of 2xx, which ends the response. */
  private volatile @Nullable Call<IOException> endingSuccess;

  /** {@code forceVerdict} drops the rest of the payload, and tells whether that gave a verdict. */
  SuccessBarrier(
      HttpServletRequest request,
      HttpServletResponse response,
      BooleanSupplier forceVerdict,
      Runnable onErrorSent) {
    this.forceVerdict = forceVerdict;
    this.onErrorSent = onErrorSent;
    this.response = response;
    buffered = HeldResponse.containersOwn(response);
    String earlier = response.getHeader(HeldResponse.LENGTH);
    if (earlier != null) {
      response.setContentLengthLong(-1);
      length =
          new Length(Optional.of(earlier), () -> response.setHeader(HeldResponse.LENGTH, earlier));
    }
    errors = new ErrorResponse(request, response);
  }

  boolean isOpen() {
    return state == State.OPEN;
  }

  boolean isRefused() {
    return state == State.REFUSED;
  }

  boolean isSuccess() {
    return endingSuccess != null || response.getStatus() / 100 == 2;
  }

  /** The verdict is good, or the response is no success and needs none. */
  void open() {
    unlessRefused(
        () -> {
          state = State.OPEN;
          heldLength().ifPresent(held -> held.setter().run());
          length = null;
          sendEndingSuccess();
        });
  }

  private void sendEndingSuccess() {
    Call<IOException> call = endingSuccess;
    endingSuccess = null;
    try {
      if (call != null) {
        call.run();
      }
    } catch (IOException | IllegalStateException ignored) {
      // The client has gone, or the container has ended the response.
    }
  }

  /**
   * A container ignores the head that an included servlet sets, so that must not be kept for later.
   * Returns the earlier setting.
   */
  boolean setIncluding(boolean now) {
    boolean before = including;
    including = now;
    return before;
  }

  void holdAgain() {
    unlessRefused(() -> state = State.HOLDING);
  }

  /** Replaces the response. It is sent at once, or else left for a later call. */
  void refuse(IntegrityException error, boolean sends) {
    lock.lock();
    try {
      state = State.REFUSED;
      endingSuccess = null;
      length = null;
      if (sends) {
        errors.send(error);
      } else {
        errors.stage(error);
      }
    } finally {
      lock.unlock();
    }
  }

  void stopBlocking() {
    errors.stopBlocking();
  }

  <E extends Exception> void unlessRefused(Call<E> call) throws E {
    lock.lock();
    try {
      if (!isRefused()) {
        call.run();
      }
    } finally {
      lock.unlock();
    }
  }

  /** Writes up to so many bytes. A success must not fill the buffer, or the container sends it. */
  void write(long bytes, Call<IOException> call) throws IOException {
    // An error's bytes count too, since the status can still change.
    if (state == State.HOLDING) {
      if (earlyBytes == 0) {
        unlessRefused(this::enlargeBuffer);
      }
      earlyBytes += bytes;
      // Not under the lock, which a verdict takes after the payload's.
      if (isSuccess() && earlyBytes >= buffered.getBufferSize() && !forceVerdict.getAsBoolean()) {
        throw new IOException("The response is too long to wait for the request's verdict");
      }
    }
    unlessRefused(call);
  }

  /** Jetty sends a write at once if it is long, unless it is within a size that was set here. */
  private void enlargeBuffer() {
    try {
      buffered.setBufferSize(Math.max(buffered.getBufferSize(), MAX_EARLY_BYTES));
    } catch (IllegalStateException hasContent) {
      // An earlier filter wrote that, so the size must do, and only a part of it is free.
      earlyBytes = buffered.getBufferSize() * 3L / 4;
    }
  }

  /** Runs a call that empties the container's buffer. */
  void clear(Runnable call) {
    unlessRefused(
        () -> {
          call.run();
          earlyBytes = 0;
        });
  }

  <T> Optional<T> obtain(Getter<T> getter) throws IOException {
    List<T> got = new ArrayList<>(1);
    unlessRefused(() -> got.add(getter.get()));
    return got.stream().findFirst();
  }

  /**
   * Flushes or closes. For a success that is dropped, and the end of the request makes up for it.
   */
  void commit(Call<IOException> call) throws IOException {
    unlessRefused(
        () -> {
          if (isOpen() || !isSuccess()) {
            open();
            call.run();
          }
        });
  }

  /** Sends an error or a redirect, which ends the response with this status. */
  void end(int status, Call<IOException> call) throws IOException {
    unlessRefused(
        () -> {
          if (including && !isOpen()) {
            return;
          }
          if (status / 100 == 1) {
            call.run();
            return;
          }
          length = null;
          endingSuccess = status / 100 == 2 && !isOpen() ? call : null;
          if (endingSuccess == null) {
            call.run();
          } else {
            response.setStatus(status);
          }
        });
  }

  void sendError(int status, Call<IOException> call) throws IOException {
    end(status, call);
    if (status / 100 > 2 && !including) {
      onErrorSent.run();
    }
  }

  void setLength(Length next) {
    unlessRefused(
        () -> {
          if (isOpen()) {
            next.setter().run();
          } else if (!including) {
            length = next;
          }
        });
  }

  Optional<Length> heldLength() {
    return Optional.ofNullable(length);
  }

  void forgetLength() {
    unlessRefused(() -> length = null);
  }
}

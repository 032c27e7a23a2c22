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
final class ResponseGate {
  interface Call<E extends Exception> {
    void run() throws E;
  }

  interface Getter<T> {
    T get() throws IOException;
  }

  private enum State {
    HOLDING,
    OPEN,
    REFUSED
  }

  /** How much of a success may be written before the verdict. */
  private static final int MAX_EARLY_BYTES = 512 * 1024;

  private final Lock lock = new ReentrantLock();
  private final HttpServletResponse response;
  private final ErrorResponse errors;
  private final BooleanSupplier forceVerdict;
  private long earlyBytes;
  private volatile State state = State.HOLDING;

  /** Sets the length, which has to wait because a container ends a response that reaches it. */
  private @Nullable Runnable length;

  /** {@code forceVerdict} drops the rest of the payload, and tells whether that gave a verdict. */
  ResponseGate(
      HttpServletRequest request, HttpServletResponse response, BooleanSupplier forceVerdict) {
    this.forceVerdict = forceVerdict;
    this.response = response;
    errors = new ErrorResponse(request, response);
  }

  boolean isOpen() {
    return state == State.OPEN;
  }

  boolean isRefused() {
    return state == State.REFUSED;
  }

  boolean isSuccess() {
    return response.getStatus() / 100 == 2;
  }

  /** The verdict is good, or the response is no success and needs none. */
  void open() {
    unlessRefused(
        () -> {
          state = State.OPEN;
          if (length != null) {
            length.run();
            length = null;
          }
        });
  }

  void holdAgain() {
    unlessRefused(() -> state = State.HOLDING);
  }

  /** Replaces the response. It is sent at once, or else left for a later call. */
  void refuse(IntegrityException error, boolean sends) {
    lock.lock();
    try {
      state = State.REFUSED;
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
      if (earlyBytes == 0 && response.getBufferSize() < MAX_EARLY_BYTES) {
        unlessRefused(this::enlargeBuffer);
      }
      earlyBytes += bytes;
      // Not under the lock, which a verdict takes after the payload's.
      if (isSuccess() && earlyBytes >= response.getBufferSize() && !forceVerdict.getAsBoolean()) {
        throw new IOException("The response is too long to wait for the request's verdict");
      }
    }
    unlessRefused(call);
  }

  private void enlargeBuffer() {
    try {
      response.setBufferSize(MAX_EARLY_BYTES);
    } catch (IllegalStateException ignored) {
      // It has content already, so the size that it has must do.
    }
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

  /** Sends an error or a redirect, which has a body of the container's. */
  void giveUp(Call<IOException> call) throws IOException {
    forgetLength();
    unlessRefused(call);
  }

  void setLength(Runnable setter) {
    unlessRefused(
        () -> {
          if (isOpen()) {
            setter.run();
          } else {
            length = setter;
          }
        });
  }

  void forgetLength() {
    unlessRefused(() -> length = null);
  }
}

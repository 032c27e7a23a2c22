package io.s3integrity.servlet;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.verify.VerifiedPayload;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The payload, or the body as it was sent, as servlets read it. Any thread may call it, and a lock
 * takes them in turn.
 */
final class PayloadStream extends ServletInputStream {
  /** What a {@link ReadListener} is to be told. */
  enum Event {
    NONE,
    DATA,
    END,
    FAILURE
  }

  /** Not a monitor, which would pin a virtual thread during a read. */
  private final ReentrantLock lock = new ReentrantLock();

  private final BodyReader body;
  private final CheckedExchange exchange;
  private volatile @Nullable ReadListenerAdapter events;

  /** Whether the listener is owed a call when there is payload. */
  private boolean awaitsData = true;

  /** Whether the listener's events were put off, since a read had the lock. */
  private volatile boolean owesEvents;

  /** Whether a blocking reader has had the whole payload, which was not empty, and its end. */
  private volatile boolean readOut;

  private volatile boolean takenAsForm;
  private volatile boolean closed;

  /** Whether the filter took payload that the servlet therefore must not take for complete. */
  private volatile boolean discarded;

  PayloadStream(BodyReader body, CheckedExchange exchange) {
    this.body = body;
    this.exchange = exchange;
  }

  @Override
  public int read() throws IOException {
    var one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, buffer.length);
    if (takenAsForm) {
      throw new IllegalStateException(
          "The payload has already been read, probably as a form. In Spring Boot, set"
              + " spring.mvc.formcontent.filter.enabled=false");
    }
    lock.lock();
    try {
      if ((closed || discarded) && body.failure().isEmpty()) {
        throw new IOException(closed ? "Stream closed" : "The response has ended the payload");
      }
      if (length > 0 && !fill()) {
        throw new IllegalStateException("A read would block: isReady() is false");
      }
      Optional<IntegrityException> failure = body.failure();
      if (failure.isPresent()) {
        throw failure.get();
      }
      int count = Math.min(length, body.payload().remaining());
      body.payload().get(buffer, offset, count);
      if (count == 0 && length > 0) {
        readOut = events == null && body.result().orElseThrow().size() > 0;
        return -1;
      }
      return count;
    } finally {
      unlock();
    }
  }

  @Override
  public int available() {
    return locked(() -> awaitsData && events != null ? 0 : body.payload().remaining());
  }

  @Override
  public boolean isFinished() {
    return locked(() -> body.result().isPresent() && !body.payload().hasRemaining() && !discarded);
  }

  /** Returns the good verdict, once the servlet has had every byte that it is about. */
  Optional<VerifiedPayload> result() {
    if (body.result().isEmpty()) {
      // Another thread may hold the lock for as long as it waits for the client.
      return Optional.empty();
    }
    return locked(() -> body.result().filter(verified -> !body.holdsPayload() && !discarded));
  }

  /** It is false at the end and after a failure, which the listener hears of. */
  @Override
  public boolean isReady() {
    return events == null || locked(() -> fill() && body.payload().hasRemaining());
  }

  @Override
  public void setReadListener(ReadListener listener) {
    Objects.requireNonNull(listener);
    if (events != null) {
      throw new IllegalStateException("A ReadListener has already been set");
    }
    var added = new ReadListenerAdapter(this, exchange.currentCycle(), exchange, listener);
    update(unused -> awaitsData = true);
    boolean mayStaySilent = locked(exchange.raw()::mayStaySilent);
    Optional<ServletInputStream> source = locked(body::stopBlocking);
    events = added;
    // Outside the lock, since a container may hold one of its own while it calls back.
    source.ifPresent(stream -> stream.setReadListener(added));
    if (source.isEmpty() || mayStaySilent) {
      added.signalLater();
    }
  }

  /** The container's stream stays open, since a success still needs the verdict. */
  @Override
  public void close() {
    closed = true;
  }

  /**
   * The stream is being handed out again. If it has been read out, then a servlet that reads it now
   * would store an empty object, with the good verdict of what a form parser took.
   */
  void suspectAFormParser() {
    takenAsForm = readOut;
  }

  /** Drops the rest of the payload, and tells whether that reached a verdict without waiting. */
  boolean discardRest() {
    return locked(
        () -> {
          while (fill() && body.payload().hasRemaining()) {
            discarded = true;
            body.payload().limit(0);
          }
          return body.hasVerdict();
        });
  }

  /** Drops the rest of the payload, and runs an action once there is a verdict. */
  void discardRest(Runnable then) {
    ReadListenerAdapter listening = events;
    if (listening == null) {
      discardRest();
      then.run();
    } else {
      listening.takeOver(then);
    }
  }

  /**
   * Tells what the listener is to hear. It never waits for the lock: a container may hold one of
   * its own, which a read on another thread needs, and may call back from within a read.
   *
   * @param discards whether the listener has gone, so that only the verdict matters
   * @param mayHaveEnded whether to look for the end though the listener has not asked for more
   */
  Event nextEvent(boolean discards, boolean mayHaveEnded) {
    owesEvents = true;
    if (lock.isHeldByCurrentThread() || !lock.tryLock()) {
      return Event.NONE;
    }
    try {
      owesEvents = false;
      if (discards) {
        return discardRest() ? Event.END : Event.NONE;
      }
      boolean filled = (awaitsData || mayHaveEnded) && body.fill();
      if (body.failure().isPresent() || isFinished()) {
        return isFinished() ? Event.END : Event.FAILURE;
      }
      if (!filled || !awaitsData || discarded) {
        return Event.NONE;
      }
      awaitsData = false;
      return Event.DATA;
    } finally {
      lock.unlock();
    }
  }

  /** Changes the body from outside a read. */
  void update(Consumer<BodyReader> change) {
    lock.lock();
    try {
      change.accept(body);
    } finally {
      unlock();
    }
  }

  private boolean fill() {
    awaitsData = !body.fill();
    return !awaitsData;
  }

  /** The container knows nothing of an ending that a servlet's own call has brought about. */
  private void unlock() {
    boolean hasEnded = body.hasVerdict() && !body.payload().hasRemaining();
    lock.unlock();
    ReadListenerAdapter listening = events;
    if (listening != null && (hasEnded || owesEvents) && !lock.isHeldByCurrentThread()) {
      listening.signalLater();
    }
  }

  private <T> T locked(Supplier<T> action) {
    lock.lock();
    try {
      return action.get();
    } finally {
      unlock();
    }
  }
}

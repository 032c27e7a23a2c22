package io.s3integrity.servlet;

import jakarta.servlet.ReadListener;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Turns the container's events about the body into a listener's events about the payload. They
 * differ: some bytes are only framing, and the end of the body may bring the last byte or a
 * failure. The listener is called by one thread at a time, and hears of one ending.
 */
final class ReadListenerAdapter implements ReadListener {
  private final PayloadStream stream;
  private final HeldAsyncContext cycle;
  private final CheckedExchange exchange;
  private final ReadListener listener;

  /** How often a look at the stream was asked for. Whoever raises it from 0 does the looking. */
  private final AtomicInteger signals = new AtomicInteger();

  private volatile @Nullable Thread looking;
  private volatile boolean ended;

  /** It is a reason to look at the stream, and no proof. */
  private volatile boolean heardOfEnd;

  /** What the listener threw, which the container reports back. */
  private volatile @Nullable Throwable thrown;

  /** Present once the servlet is done with the request, though not with its payload. */
  private volatile @Nullable Runnable afterVerdict;

  ReadListenerAdapter(
      PayloadStream stream,
      HeldAsyncContext cycle,
      CheckedExchange exchange,
      ReadListener listener) {
    this.stream = stream;
    this.cycle = cycle;
    this.exchange = exchange;
    this.listener = listener;
  }

  @Override
  public void onDataAvailable() throws IOException {
    signal();
  }

  @Override
  public void onAllDataRead() throws IOException {
    heardOfEnd = true;
    signal();
  }

  @Override
  public void onError(Throwable cause) {
    if (thrown != null) {
      ended = true;
      listener.onError(cause);
      return;
    }
    exchange.raw().fail(cause);
    signalOrReport();
  }

  /** Has the stream looked at, though not from within the servlet's own call. */
  void signalLater() {
    if (!ended && !Thread.currentThread().equals(looking)) {
      exchange.afterDispatch(this::signalOnAContainerThread);
    }
  }

  /** Reads on in the listener's place, and runs an action once there is a verdict. */
  void takeOver(Runnable then) {
    if (thrown == null) {
      afterVerdict = then;
      signalOrReport();
    } else {
      // The container reads no more for a listener that has failed.
      stream.update(body -> body.fail(new IllegalStateException(thrown)));
      then.run();
    }
  }

  private void signalOnAContainerThread() {
    try {
      cycle.start(this::signalAsATask);
    } catch (IllegalStateException ignored) {
      // The request has ended meanwhile.
    }
  }

  /** Tomcat takes a task's exception out on whichever request now has the same objects. */
  private void signalAsATask() {
    try {
      signalOrReport();
    } catch (RuntimeException e) {
      if (exchange.failure().isEmpty() && !exchange.raw().hasFailed()) {
        throw e;
      }
    }
  }

  private void signalOrReport() {
    try {
      signal();
    } catch (IOException | RuntimeException e) {
      onError(e);
    }
  }

  private void signal() throws IOException {
    if (signals.getAndIncrement() > 0) {
      return;
    }
    try {
      for (int seen = 1; seen > 0; seen = signals.addAndGet(-seen)) {
        looking = Thread.currentThread();
        while (tellNext()) {}
        looking = null;
      }
    } catch (IOException | RuntimeException | Error e) {
      // The count stays raised, so nobody looks again.
      thrown = e;
      throw e;
    }
  }

  /** Tells whether there may be more to tell. */
  private boolean tellNext() throws IOException {
    Runnable then = afterVerdict;
    if (then != null) {
      if (nextEvent(/* discards= */ true) == PayloadStream.Event.END) {
        afterVerdict = null;
        ended = true;
        then.run();
      }
      return false;
    }
    PayloadStream.Event event = ended ? PayloadStream.Event.NONE : nextEvent(/* discards= */ false);
    switch (event) {
      case NONE -> {}
      case DATA -> tellOfData();
      case END -> {
        ended = true;
        listener.onAllDataRead();
      }
      case FAILURE -> tellOfFailure();
    }
    return event != PayloadStream.Event.NONE;
  }

  private PayloadStream.Event nextEvent(boolean discards) {
    return stream.nextEvent(discards, heardOfEnd || exchange.raw().hasFailed());
  }

  private void tellOfData() throws IOException {
    try {
      listener.onDataAvailable();
    } catch (IOException | RuntimeException e) {
      if (exchange.failure().isEmpty()) {
        throw e;
      }
    }
  }

  private void tellOfFailure() {
    ended = true;
    try {
      listener.onError(exchange.failure().orElseThrow());
    } finally {
      // The client has its answer, and would wait in vain to use the connection again.
      cycle.complete();
    }
  }
}

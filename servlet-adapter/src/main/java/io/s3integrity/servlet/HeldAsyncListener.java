package io.s3integrity.servlet;

import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import java.io.IOException;

/** Gives a servlet's listener our context in each event, so that it cannot complete past us. */
record HeldAsyncListener(AsyncListener listener, HeldAsyncContext cycle) implements AsyncListener {
  @Override
  public void onComplete(AsyncEvent event) throws IOException {
    listener.onComplete(ours(event));
  }

  @Override
  public void onTimeout(AsyncEvent event) throws IOException {
    listener.onTimeout(ours(event));
  }

  @Override
  public void onError(AsyncEvent event) throws IOException {
    listener.onError(ours(event));
  }

  /** The event is about the next cycle, which the listener may want to join. */
  @Override
  public void onStartAsync(AsyncEvent event) throws IOException {
    listener.onStartAsync(in(cycle.next(event.getAsyncContext()), event));
  }

  private AsyncEvent ours(AsyncEvent event) {
    return in(cycle, event);
  }

  private static AsyncEvent in(HeldAsyncContext cycle, AsyncEvent event) {
    return new AsyncEvent(
        cycle, event.getSuppliedRequest(), event.getSuppliedResponse(), event.getThrowable());
  }
}

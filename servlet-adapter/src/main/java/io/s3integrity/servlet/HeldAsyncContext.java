package io.s3integrity.servlet;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.util.concurrent.atomic.AtomicBoolean;

/** An asynchronous context whose completion waits for the verdict, and can be asked for twice. */
final class HeldAsyncContext implements AsyncContext {
  private final AsyncContext context;
  private final CheckedExchange exchange;
  private final AtomicBoolean ended = new AtomicBoolean();

  /** Whether the servlet started it without arguments, and so knows of no wrapper in it. */
  private final boolean isOfOriginals;

  HeldAsyncContext(AsyncContext context, CheckedExchange exchange, boolean isOfOriginals) {
    this.isOfOriginals = isOfOriginals;
    this.context = context;
    this.exchange = exchange;
  }

  /** Only the dispatch that has just started the context may call this. */
  HeldAsyncContext watched() {
    context.addListener(new Watcher());
    return this;
  }

  HeldAsyncContext next(AsyncContext begun) {
    return new HeldAsyncContext(begun, exchange, /* isOfOriginals= */ false);
  }

  boolean wraps(AsyncContext other) {
    return context.equals(other);
  }

  @Override
  public void complete() {
    if (!ended.getAndSet(true) && !exchange.isOver()) {
      exchange.endAsync(this::completeNow);
    }
  }

  private void completeNow() {
    try {
      if (!exchange.isOver()) {
        context.complete();
      }
    } catch (IllegalStateException e) {
      // After a failed read, the container may be completing it at this very moment.
      if (exchange.failure().isEmpty()) {
        throw e;
      }
    }
  }

  @Override
  public void dispatch() {
    ended.set(true);
    context.dispatch();
  }

  @Override
  public void dispatch(String path) {
    ended.set(true);
    context.dispatch(path);
  }

  @Override
  public void dispatch(ServletContext other, String path) {
    ended.set(true);
    context.dispatch(other, path);
  }

  @Override
  public ServletRequest getRequest() {
    return context.getRequest();
  }

  @Override
  public ServletResponse getResponse() {
    return context.getResponse();
  }

  @Override
  public boolean hasOriginalRequestAndResponse() {
    return context.hasOriginalRequestAndResponse() || isOfOriginals;
  }

  @Override
  public void start(Runnable task) {
    context.start(task);
  }

  @Override
  public void addListener(AsyncListener listener) {
    context.addListener(new HeldAsyncListener(listener, this));
  }

  @Override
  public void addListener(
      AsyncListener listener, ServletRequest request, ServletResponse response) {
    context.addListener(new HeldAsyncListener(listener, this), request, response);
  }

  @Override
  public <T extends AsyncListener> T createListener(Class<T> type) throws ServletException {
    return context.createListener(type);
  }

  @Override
  public void setTimeout(long millis) {
    context.setTimeout(millis);
  }

  @Override
  public long getTimeout() {
    return context.getTimeout();
  }

  private final class Watcher implements AsyncListener {
    @Override
    public void onComplete(AsyncEvent event) {
      exchange.end();
    }

    @Override
    public void onTimeout(AsyncEvent event) {
      exchange.stopWaiting();
    }

    @Override
    public void onError(AsyncEvent event) {
      exchange.stopWaiting();
    }

    @Override
    public void onStartAsync(AsyncEvent event) {}
  }
}

package io.s3integrity.servlet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/** Ways in which a servlet that knows nothing of S3 reads a body, and stores it at its end. */
enum Style {
  BLOCKING,
  EXACT_LENGTH,
  READER,
  WRAPPING,
  SWALLOWING,
  SENDING_AN_ERROR,
  FLUSHING_FIRST,
  FORWARDING,
  ON_ANOTHER_THREAD,
  DISPATCHING,
  DISPATCHING_AND_SWALLOWING,
  LISTENING,
  LISTENING_AFTER_A_READ,
  LISTENING_WITH_PAUSES;

  private static final Executor OTHER_THREAD =
      Executors.newSingleThreadExecutor(
          task -> {
            var thread = new Thread(task);
            thread.setDaemon(true);
            return thread;
          });

  Application.Servlet storingIn(Consumer<byte[]> store) {
    return (request, response) -> serve(request, response, store);
  }

  private void serve(
      HttpServletRequest request, HttpServletResponse response, Consumer<byte[]> store)
      throws IOException, ServletException {
    boolean isFirst = request.getDispatcherType() == DispatcherType.REQUEST;
    switch (this) {
      case BLOCKING -> store.accept(request.getInputStream().readAllBytes());
      case EXACT_LENGTH -> {
        int length = request.getContentLength();
        store.accept(request.getInputStream().readNBytes(length < 0 ? Integer.MAX_VALUE : length));
      }
      case READER -> {
        var text = new StringWriter();
        request.getReader().transferTo(text);
        store.accept(text.toString().getBytes(ISO_8859_1));
      }
      case WRAPPING -> {
        try {
          BLOCKING.serve(request, response, store);
        } catch (IOException e) {
          throw new ServletException(new UncheckedIOException(e));
        }
      }
      case SWALLOWING -> {
        try {
          BLOCKING.serve(request, response, store);
        } catch (IOException e) {
          response.reset();
          response.setStatus(200);
          response.setContentLength(2);
          response.getWriter().append("ok").close();
          response.flushBuffer();
        }
      }
      case SENDING_AN_ERROR -> {
        try {
          BLOCKING.serve(request, response, store);
        } catch (IOException e) {
          response.sendError(500);
        }
      }
      case FLUSHING_FIRST -> {
        response.setHeader("Content-Length", "2");
        response.getOutputStream().print("ok");
        response.getOutputStream().flush();
        response.flushBuffer();
        response.getOutputStream().close();
        SWALLOWING.serve(request, response, store);
      }
      case FORWARDING -> {
        if (isFirst) {
          request.getRequestDispatcher("/elsewhere").forward(request, response);
        } else {
          SWALLOWING.serve(request, response, store);
        }
      }
      case ON_ANOTHER_THREAD -> {
        AsyncContext async = request.startAsync();
        async.start(() -> readAndComplete(async, store));
      }
      case DISPATCHING, DISPATCHING_AND_SWALLOWING -> {
        if (isFirst) {
          request.startAsync().dispatch();
        } else {
          (this == DISPATCHING ? WRAPPING : SWALLOWING).serve(request, response, store);
        }
      }
      case LISTENING, LISTENING_AFTER_A_READ, LISTENING_WITH_PAUSES -> {
        byte[] first = request.getInputStream().readNBytes(this == LISTENING_AFTER_A_READ ? 1 : 0);
        var listener = new Listener(request.startAsync(), this == LISTENING_WITH_PAUSES, store);
        listener.staged.writeBytes(first);
        listener.in.setReadListener(listener);
      }
    }
  }

  private static void readAndComplete(AsyncContext async, Consumer<byte[]> store) {
    try {
      SWALLOWING.serve(
          (HttpServletRequest) async.getRequest(),
          (HttpServletResponse) async.getResponse(),
          store);
    } catch (IOException | ServletException e) {
      throw new AssertionError(e);
    } finally {
      async.complete();
    }
  }

  /** It leaves it to others to complete a request that has failed. */
  private static final class Listener implements ReadListener {
    final ByteArrayOutputStream staged = new ByteArrayOutputStream();
    final ServletInputStream in;
    private final AsyncContext async;
    private final boolean pauses;
    private final Consumer<byte[]> store;

    Listener(AsyncContext async, boolean pauses, Consumer<byte[]> store) throws IOException {
      this.in = async.getRequest().getInputStream();
      this.async = async;
      this.pauses = pauses;
      this.store = store;
    }

    @Override
    public void onDataAvailable() {
      (pauses ? OTHER_THREAD : (Executor) Runnable::run).execute(this::read);
    }

    private synchronized void read() {
      var buffer = new byte[3000];
      try {
        while (in.isReady() && !in.isFinished()) {
          staged.write(buffer, 0, in.read(buffer));
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public synchronized void onAllDataRead() {
      store.accept(staged.toByteArray());
      async.complete();
    }

    @Override
    public void onError(Throwable cause) {}
  }
}

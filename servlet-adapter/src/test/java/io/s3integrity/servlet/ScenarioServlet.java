package io.s3integrity.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;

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
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.commons.codec.digest.DigestUtils;

/** A servlet for one request, which knows nothing of S3 and stores whatever seems to end well. */
final class ScenarioServlet implements Application.Servlet {
  /** The dispatches that lead to the code that reads. */
  enum Route {
    DIRECT,
    FORWARD,
    INCLUDE,
    DISPATCH,
    DISPATCH_WITH_ITS_REQUEST,
    DISPATCH_TO_A_PATH,
    FORWARD_AND_DISPATCH
  }

  enum Reading {
    ALL,
    EXACT_LENGTH,
    WITH_A_PAUSE,
    AS_TEXT,
    NOTHING,
    ON_ANOTHER_THREAD,
    LISTENING,
    LISTENING_AFTER_A_BYTE,
    LISTENING_FROM_ANOTHER_THREAD,
    LISTENING_WITH_PAUSES;

    boolean listens() {
      return name().startsWith("LISTENING");
    }
  }

  /** Something that is done to the response. */
  enum Writing {
    NOTHING,
    STATUS,
    SHORT_BODY,
    BODY_WITH_A_LENGTH,
    FLUSHED_TEXT,
    LONG_BODY,
    RESET_AND_LONG_BODY,
    SUCCESS_AS_AN_ERROR,
    REDIRECT
  }

  /**
   * The choices.
   *
   * @param writesFirst whether it writes the response before it reads
   * @param swallows whether it goes on as if nothing were wrong after a failed read
   */
  record Plan(
      Route route, Reading reading, Writing writing, boolean writesFirst, boolean swallows) {}

  /** The MD5 of what it took for the whole payload. */
  final List<String> stored = new CopyOnWriteArrayList<>();

  /** What else it saw of the request and the response. */
  final List<String> seen = new CopyOnWriteArrayList<>();

  private final Plan plan;
  private final CountDownLatch ended = new CountDownLatch(1);

  ScenarioServlet(Plan plan) {
    this.plan = plan;
  }

  /** A client can have the whole answer before the servlet has ended. */
  List<String> awaitStored() throws InterruptedException {
    var unused = ended.await(5, TimeUnit.SECONDS);
    return stored;
  }

  @Override
  public void serve(HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    DispatcherType type = request.getDispatcherType();
    if (type == DispatcherType.REQUEST && plan.route() != Route.DIRECT) {
      leave(request, response);
    } else if (type == DispatcherType.FORWARD && plan.route() == Route.FORWARD_AND_DISPATCH) {
      request.startAsync().dispatch();
    } else {
      seen.add(type + " " + request.getRequestURI() + "?" + request.getQueryString());
      seen.add("q=" + List.of(request.getParameterValues("x-q")));
      if (plan.writesFirst()) {
        write(response);
      }
      read(request, response);
    }
  }

  private void leave(HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    switch (plan.route()) {
      case INCLUDE -> request.getRequestDispatcher("/other").include(request, response);
      case DISPATCH -> request.startAsync().dispatch();
      case DISPATCH_WITH_ITS_REQUEST -> request.startAsync(request, response).dispatch();
      case DISPATCH_TO_A_PATH -> request.startAsync().dispatch("/other?x-q=2");
      default -> request.getRequestDispatcher("/other").forward(request, response);
    }
  }

  private void read(HttpServletRequest request, HttpServletResponse response) throws IOException {
    if (plan.reading().listens()) {
      listen(request, response);
    } else if (plan.reading() == Reading.ON_ANOTHER_THREAD) {
      AsyncContext async = request.startAsync(request, response);
      start(async, () -> readAndComplete(request, response, async));
    } else {
      readAndWrite(request, response);
    }
  }

  /** Tomcat would take a late task's exception out on a later request. */
  private static void start(AsyncContext async, Runnable task) {
    async.start(
        () -> {
          try {
            task.run();
          } catch (RuntimeException ignored) {
            // The request has ended, or its test will miss the answer.
          }
        });
  }

  private void readAndComplete(
      HttpServletRequest request, HttpServletResponse response, AsyncContext async) {
    try {
      readAndWrite(request, response);
    } catch (IOException e) {
      response.setStatus(500);
    } finally {
      async.complete();
    }
  }

  private void readAndWrite(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    try {
      if (plan.reading() != Reading.NOTHING) {
        stored.add(DigestUtils.md5Hex(readAll(request)));
      }
    } catch (IOException e) {
      if (!plan.swallows()) {
        throw e;
      }
    }
    if (!plan.writesFirst()) {
      write(response);
    }
    ended.countDown();
  }

  private byte[] readAll(HttpServletRequest request) throws IOException {
    if (plan.reading() == Reading.AS_TEXT) {
      request.setCharacterEncoding("utf-8");
      seen.add(request.getCharacterEncoding());
      var text = new StringWriter();
      request.getReader().transferTo(text);
      return text.toString().getBytes(UTF_8);
    }
    ServletInputStream in = request.getInputStream();
    if (plan.reading() == Reading.EXACT_LENGTH && request.getContentLength() >= 0) {
      return in.readNBytes(request.getContentLength());
    }
    var all = new ByteArrayOutputStream();
    if (plan.reading() == Reading.WITH_A_PAUSE) {
      all.write(in.readNBytes(1));
      LockSupport.parkNanos(20_000_000);
    }
    in.transferTo(all);
    return all.toByteArray();
  }

  private void write(HttpServletResponse response) throws IOException {
    switch (plan.writing()) {
      case NOTHING -> {}
      case STATUS -> response.setStatus(201);
      case SHORT_BODY -> response.getOutputStream().print("ok");
      case BODY_WITH_A_LENGTH -> {
        response.setContentLength(2);
        seen.add(
            response.containsHeader("content-length") + " " + response.getHeader("Content-Length"));
        response.getOutputStream().print("ok");
      }
      case FLUSHED_TEXT -> response.getWriter().append("ok").flush();
      case LONG_BODY -> response.getOutputStream().write(new byte[300_000]);
      case RESET_AND_LONG_BODY -> {
        response.getOutputStream().write(1);
        response.resetBuffer();
        response.setBufferSize(100);
        response.getOutputStream().write(new byte[300_000]);
      }
      case SUCCESS_AS_AN_ERROR -> response.sendError(200);
      case REDIRECT -> {
        if (Container.HAS_SERVLET_6_1) {
          response.sendRedirect("/done", 303);
        } else {
          response.sendRedirect("/done");
        }
      }
    }
  }

  private void listen(HttpServletRequest request, HttpServletResponse response) throws IOException {
    ServletInputStream in = request.getInputStream();
    byte[] first = in.readNBytes(plan.reading() == Reading.LISTENING_AFTER_A_BYTE ? 1 : 0);
    AsyncContext async = request.startAsync(request, response);
    var listener = new Listener(in, response, async);
    listener.staged.writeBytes(first);
    if (plan.reading() == Reading.LISTENING_FROM_ANOTHER_THREAD) {
      start(async, () -> in.setReadListener(listener));
    } else {
      in.setReadListener(listener);
    }
  }

  private final class Listener implements ReadListener {
    final ByteArrayOutputStream staged = new ByteArrayOutputStream();
    private final ServletInputStream in;
    private final HttpServletResponse response;
    private final AsyncContext async;

    Listener(ServletInputStream in, HttpServletResponse response, AsyncContext async) {
      this.in = in;
      this.response = response;
      this.async = async;
    }

    @Override
    public void onDataAvailable() {
      if (plan.reading() == Reading.LISTENING_WITH_PAUSES) {
        start(async, this::read);
      } else {
        read();
      }
    }

    private synchronized void read() {
      var buffer = new byte[3000];
      try {
        for (int count; in.isReady() && !in.isFinished() && (count = in.read(buffer)) >= 0; ) {
          staged.write(buffer, 0, count);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public synchronized void onAllDataRead() throws IOException {
      stored.add(DigestUtils.md5Hex(staged.toByteArray()));
      end();
    }

    @Override
    public void onError(Throwable cause) {
      try {
        if (plan.swallows()) {
          end();
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    private void end() throws IOException {
      if (!plan.writesFirst()) {
        write(response);
      }
      ended.countDown();
      async.complete();
    }
  }
}

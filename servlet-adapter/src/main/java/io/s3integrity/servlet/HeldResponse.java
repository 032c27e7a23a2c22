package io.s3integrity.servlet;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The response that servlets get while there is no verdict. It sends each call that could commit a
 * response through the {@link SuccessBarrier}.
 */
final class HeldResponse extends HttpServletResponseWrapper {
  static final String LENGTH = "Content-Length";

  private final SuccessBarrier barrier;
  private @Nullable ServletOutputStream stream;
  private @Nullable PrintWriter writer;

  HeldResponse(HttpServletResponse response, SuccessBarrier barrier) {
    super(response);
    this.barrier = barrier;
  }

  static HttpServletResponse containersOwn(HttpServletResponse outer) {
    HttpServletResponse response = outer;
    while (response instanceof ServletResponseWrapper wrapper
        && wrapper.getResponse() instanceof HttpServletResponse inner) {
      response = inner;
    }
    return response;
  }

  @Override
  public void setStatus(int status) {
    barrier.unlessRefused(() -> super.setStatus(status));
  }

  @Override
  public void sendError(int status) throws IOException {
    barrier.sendError(status, () -> super.sendError(status));
  }

  @Override
  public void sendError(int status, @Nullable String message) throws IOException {
    barrier.sendError(status, () -> super.sendError(status, message));
  }

  @Override
  public void sendRedirect(String location) throws IOException {
    barrier.end(SC_FOUND, () -> super.sendRedirect(location));
  }

  // Servlet 6.0 lacks the next three, and so never calls them.

  @Override
  public void sendRedirect(String location, int status) throws IOException {
    barrier.end(status, () -> super.sendRedirect(location, status));
  }

  @Override
  public void sendRedirect(String location, boolean clearsBuffer) throws IOException {
    barrier.end(SC_FOUND, () -> super.sendRedirect(location, clearsBuffer));
  }

  @Override
  public void sendRedirect(String location, int status, boolean clearsBuffer) throws IOException {
    barrier.end(status, () -> super.sendRedirect(location, status, clearsBuffer));
  }

  @Override
  public void flushBuffer() throws IOException {
    barrier.commit(super::flushBuffer);
  }

  @Override
  public void resetBuffer() {
    barrier.clear(super::resetBuffer);
  }

  @Override
  public void reset() {
    barrier.clear(super::reset);
    barrier.forgetLength();
    stream = null;
    writer = null;
  }

  @Override
  public void setContentLength(int length) {
    setAny(LENGTH, length < 0 ? null : length, () -> super.setContentLength(length));
  }

  @Override
  public void setContentLengthLong(long length) {
    setAny(LENGTH, length < 0 ? null : length, () -> super.setContentLengthLong(length));
  }

  @Override
  public void setHeader(String name, @Nullable String value) {
    setAny(name, value, () -> super.setHeader(name, value));
  }

  @Override
  public void addHeader(String name, @Nullable String value) {
    setAny(name, value, () -> super.addHeader(name, value));
  }

  @Override
  public void setIntHeader(String name, int value) {
    setAny(name, value, () -> super.setIntHeader(name, value));
  }

  @Override
  public void addIntHeader(String name, int value) {
    setAny(name, value, () -> super.addIntHeader(name, value));
  }

  @Override
  public boolean containsHeader(String name) {
    return held(name).map(length -> length.value().isPresent()).orElse(super.containsHeader(name));
  }

  @Override
  public @Nullable String getHeader(String name) {
    Optional<SuccessBarrier.Length> length = held(name);
    return length.isPresent() ? length.get().value().orElse(null) : super.getHeader(name);
  }

  @Override
  public Collection<String> getHeaders(String name) {
    Optional<SuccessBarrier.Length> length = held(name);
    return length.isPresent() ? length.get().value().stream().toList() : super.getHeaders(name);
  }

  @Override
  public Collection<String> getHeaderNames() {
    List<String> names = new ArrayList<>(super.getHeaderNames());
    held(LENGTH).flatMap(SuccessBarrier.Length::value).ifPresent(value -> names.add(LENGTH));
    return names;
  }

  @Override
  public ServletOutputStream getOutputStream() throws IOException {
    if (barrier.isOpen()) {
      return super.getOutputStream();
    }
    if (stream == null) {
      stream = new HeldOutput(barrier.obtain(super::getOutputStream), barrier);
    }
    return stream;
  }

  @Override
  public PrintWriter getWriter() throws IOException {
    if (barrier.isOpen()) {
      return super.getWriter();
    }
    if (writer == null) {
      writer = new PrintWriter(new HeldWriter(barrier.obtain(super::getWriter), barrier));
    }
    return writer;
  }

  private Optional<SuccessBarrier.Length> held(String name) {
    return barrier.heldLength().filter(length -> LENGTH.equalsIgnoreCase(name));
  }

  private void setAny(String name, @Nullable Object value, Runnable setter) {
    if (LENGTH.equalsIgnoreCase(name)) {
      barrier.setLength(
          new SuccessBarrier.Length(Optional.ofNullable(value).map(Object::toString), setter));
    } else {
      barrier.unlessRefused(setter::run);
    }
  }
}

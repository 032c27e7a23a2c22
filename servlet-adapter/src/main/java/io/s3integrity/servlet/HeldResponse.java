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
 * response through the {@link ResponseGate}.
 */
final class HeldResponse extends HttpServletResponseWrapper {
  static final String LENGTH = "Content-Length";

  private final ResponseGate gate;
  private @Nullable ServletOutputStream stream;
  private @Nullable PrintWriter writer;

  HeldResponse(HttpServletResponse response, ResponseGate gate) {
    super(response);
    this.gate = gate;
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
    gate.unlessRefused(() -> super.setStatus(status));
  }

  @Override
  public void sendError(int status) throws IOException {
    gate.sendError(status, () -> super.sendError(status));
  }

  @Override
  public void sendError(int status, @Nullable String message) throws IOException {
    gate.sendError(status, () -> super.sendError(status, message));
  }

  @Override
  public void sendRedirect(String location) throws IOException {
    gate.end(SC_FOUND, () -> super.sendRedirect(location));
  }

  // Servlet 6.0 lacks the next three, and so never calls them.

  @Override
  public void sendRedirect(String location, int status) throws IOException {
    gate.end(status, () -> super.sendRedirect(location, status));
  }

  @Override
  public void sendRedirect(String location, boolean clearsBuffer) throws IOException {
    gate.end(SC_FOUND, () -> super.sendRedirect(location, clearsBuffer));
  }

  @Override
  public void sendRedirect(String location, int status, boolean clearsBuffer) throws IOException {
    gate.end(status, () -> super.sendRedirect(location, status, clearsBuffer));
  }

  @Override
  public void flushBuffer() throws IOException {
    gate.commit(super::flushBuffer);
  }

  @Override
  public void resetBuffer() {
    gate.clear(super::resetBuffer);
  }

  @Override
  public void reset() {
    gate.clear(super::reset);
    gate.forgetLength();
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
    Optional<ResponseGate.Length> length = held(name);
    return length.isPresent() ? length.get().value().orElse(null) : super.getHeader(name);
  }

  @Override
  public Collection<String> getHeaders(String name) {
    Optional<ResponseGate.Length> length = held(name);
    return length.isPresent() ? length.get().value().stream().toList() : super.getHeaders(name);
  }

  @Override
  public Collection<String> getHeaderNames() {
    List<String> names = new ArrayList<>(super.getHeaderNames());
    held(LENGTH).flatMap(ResponseGate.Length::value).ifPresent(value -> names.add(LENGTH));
    return names;
  }

  @Override
  public ServletOutputStream getOutputStream() throws IOException {
    if (gate.isOpen()) {
      return super.getOutputStream();
    }
    if (stream == null) {
      stream = new HeldOutput(gate.obtain(super::getOutputStream), gate);
    }
    return stream;
  }

  @Override
  public PrintWriter getWriter() throws IOException {
    if (gate.isOpen()) {
      return super.getWriter();
    }
    if (writer == null) {
      writer = new PrintWriter(new HeldWriter(gate.obtain(super::getWriter), gate));
    }
    return writer;
  }

  private Optional<ResponseGate.Length> held(String name) {
    return gate.heldLength().filter(length -> LENGTH.equalsIgnoreCase(name));
  }

  private void setAny(String name, @Nullable Object value, Runnable setter) {
    if (LENGTH.equalsIgnoreCase(name)) {
      gate.setLength(
          new ResponseGate.Length(Optional.ofNullable(value).map(Object::toString), setter));
    } else {
      gate.unlessRefused(setter::run);
    }
  }
}

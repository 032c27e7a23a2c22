package io.s3integrity.servlet;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;

/**
 * The response that servlets get while there is no verdict. It sends each call that could commit a
 * response through the {@link ResponseGate}.
 */
final class HeldResponse extends HttpServletResponseWrapper {
  private static final String LENGTH = "Content-Length";

  private final ResponseGate gate;
  private @Nullable ServletOutputStream stream;
  private @Nullable PrintWriter writer;

  HeldResponse(HttpServletResponse response, ResponseGate gate) {
    super(response);
    this.gate = gate;
  }

  @Override
  public void setStatus(int status) {
    gate.unlessRefused(() -> super.setStatus(status));
  }

  @Override
  public void sendError(int status) throws IOException {
    gate.giveUp(() -> super.sendError(status));
  }

  @Override
  public void sendError(int status, @Nullable String message) throws IOException {
    gate.giveUp(() -> super.sendError(status, message));
  }

  @Override
  public void sendRedirect(String location) throws IOException {
    gate.giveUp(() -> super.sendRedirect(location));
  }

  @Override
  public void flushBuffer() throws IOException {
    gate.commit(super::flushBuffer);
  }

  @Override
  public void resetBuffer() {
    gate.unlessRefused(super::resetBuffer);
  }

  @Override
  public void reset() {
    gate.unlessRefused(super::reset);
    gate.forgetLength();
    stream = null;
    writer = null;
  }

  @Override
  public void setContentLength(int length) {
    gate.setLength(() -> super.setContentLength(length));
  }

  @Override
  public void setContentLengthLong(long length) {
    gate.setLength(() -> super.setContentLengthLong(length));
  }

  @Override
  public void setHeader(String name, @Nullable String value) {
    setAny(name, () -> super.setHeader(name, value));
  }

  @Override
  public void addHeader(String name, @Nullable String value) {
    setAny(name, () -> super.addHeader(name, value));
  }

  @Override
  public void setIntHeader(String name, int value) {
    setAny(name, () -> super.setIntHeader(name, value));
  }

  @Override
  public void addIntHeader(String name, int value) {
    setAny(name, () -> super.addIntHeader(name, value));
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

  private void setAny(String name, Runnable setter) {
    if (LENGTH.equalsIgnoreCase(name)) {
      gate.setLength(setter);
    } else {
      gate.unlessRefused(setter::run);
    }
  }
}

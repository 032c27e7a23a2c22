package io.s3integrity.servlet;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.UnsupportedEncodingException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The request that servlets get. Every way to its body leads through the verifier. */
final class CheckedRequest extends DecodedHeaders {
  private final Exchange exchange;
  private final HttpServletResponse response;
  private @Nullable BufferedReader reader;
  private boolean gaveStream;

  CheckedRequest(HttpServletRequest request, HttpServletResponse response, Exchange exchange) {
    super(request, exchange.upload());
    this.exchange = exchange;
    this.response = response;
  }

  @Override
  public ServletInputStream getInputStream() {
    if (reader != null) {
      throw new IllegalStateException("getReader() has already been called");
    }
    gaveStream = true;
    return payload();
  }

  @Override
  public BufferedReader getReader() throws UnsupportedEncodingException {
    if (reader == null) {
      PayloadStream payload = payload();
      if (gaveStream) {
        throw new IllegalStateException("getInputStream() has already been called");
      }
      String charset = Objects.toString(getCharacterEncoding(), "ISO-8859-1");
      reader = new BufferedReader(new InputStreamReader(payload, charset));
    }
    return reader;
  }

  private PayloadStream payload() {
    if (hasFormType()) {
      exchange.payload().suspectAFormParser();
    }
    return exchange.payload();
  }

  /** The container's own would give the servlet the unchecked request. */
  @Override
  public AsyncContext startAsync() {
    return startAsync(this, response);
  }

  @Override
  public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
    return exchange.beginCycle(super.startAsync(request, response)).watched();
  }

  @Override
  public AsyncContext getAsyncContext() {
    return exchange.cycleOf(super.getAsyncContext());
  }
}

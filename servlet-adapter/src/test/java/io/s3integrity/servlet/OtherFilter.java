package io.s3integrity.servlet;

import io.s3integrity.testing.Bytes;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;

/** What other people's filters do, in the first dispatch of a request. */
enum OtherFilter implements Filter {
  NONE,
  SETS_A_HEADER,
  SETS_A_LARGE_BUFFER,
  /** It wraps the request, its stream and the response, and changes nothing. */
  WRAPS,
  /** It reads the body, and gives it again to a servlet that blocks. */
  REPLAYS,
  USES_UP_THE_BODY,
  USES_UP_THE_BODY_THROUGH_ITS_WRAPPER,
  TAKES_A_BYTE;

  boolean wraps() {
    return this == WRAPS || this == REPLAYS;
  }

  @Override
  public void doFilter(ServletRequest in, ServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    var request = (HttpServletRequest) in;
    var response = (HttpServletResponse) out;
    switch (request.getDispatcherType() == DispatcherType.REQUEST ? this : NONE) {
      case NONE -> {}
      case SETS_A_HEADER -> response.setHeader("x-filter", "was here");
      case SETS_A_LARGE_BUFFER -> response.setBufferSize(1 << 20);
      case WRAPS -> {
        request = giving(request, null);
        response = new HttpServletResponseWrapper(response);
      }
      case REPLAYS -> request = giving(request, Bytes.stream(in.getInputStream().readAllBytes()));
      case USES_UP_THE_BODY -> request.getInputStream().readAllBytes();
      case USES_UP_THE_BODY_THROUGH_ITS_WRAPPER -> {
        request = giving(request, null);
        request.getInputStream().readAllBytes();
      }
      case TAKES_A_BYTE -> request.getInputStream().read();
    }
    chain.doFilter(request, response);
  }

  /** Without a copy, the wrapper's stream reads the request's own. */
  private static HttpServletRequest giving(HttpServletRequest request, InputStream copy) {
    return new HttpServletRequestWrapper(request) {
      @Override
      public ServletInputStream getInputStream() throws IOException {
        return new Wrapped(copy == null ? super.getInputStream() : copy);
      }
    };
  }

  private static final class Wrapped extends ServletInputStream {
    private final InputStream source;

    Wrapped(InputStream source) {
      this.source = source;
    }

    @Override
    public int read() throws IOException {
      return source.read();
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      return source.read(buffer, offset, length);
    }

    @Override
    public boolean isFinished() {
      return source instanceof ServletInputStream live
          ? live.isFinished()
          : ((ByteArrayInputStream) source).available() == 0;
    }

    @Override
    public boolean isReady() {
      return !(source instanceof ServletInputStream live) || live.isReady();
    }

    @Override
    public void setReadListener(ReadListener listener) {
      ((ServletInputStream) source).setReadListener(listener);
    }
  }
}

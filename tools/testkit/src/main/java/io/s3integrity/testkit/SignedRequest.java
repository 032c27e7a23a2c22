package io.s3integrity.testkit;

import io.s3integrity.testkit.internal.wire.Request;
import java.util.Map;

/** An HTTP request, ready to send or to push into a server's code. Immutable. */
public final class SignedRequest {
  private final Request request;

  SignedRequest(Request request) {
    this.request = request;
  }

  /** Returns the method. */
  public String method() {
    return request.method();
  }

  /** Returns the path and query. */
  public String target() {
    return request.target();
  }

  /** Returns the headers, with lower-case names. */
  public Map<String, String> headers() {
    return request.headers();
  }

  /** Returns a copy of the body, with any aws-chunked framing. */
  public byte[] body() {
    return request.body();
  }

  /** Returns the whole request as it goes over an HTTP/1.1 connection. */
  public byte[] toBytes() {
    return request.toBytes();
  }

  /** Returns a shell command that prints {@link #toBytes()}, with a body over 32 KiB left out. */
  @Override
  public String toString() {
    return request.toString();
  }
}

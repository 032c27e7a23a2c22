package io.s3integrity.servlet;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;

/**
 * Reads what a client still sends after a refusal. A container that closed at once would reset the
 * connection, and the client would lose the response (RFC 9112 9.6).
 */
final class RefusedBodyDrain {
  private static final long MAX_BYTES = 64L << 20;
  private static final Duration MAX_TIME = Duration.ofSeconds(5);

  private RefusedBodyDrain() {}

  /** Discards a body that nobody has read from, unless its client waits to be asked for it. */
  static void discardUnasked(HttpServletRequest request) {
    if (request.getHeader("Expect") == null && new RequestHead(request).mayHaveBody()) {
      discard(request);
    }
  }

  static void discard(HttpServletRequest request) {
    long start = System.nanoTime();
    var buffer = new byte[8192];
    try {
      InputStream body = request.getInputStream();
      for (long total = 0, count = 0;
          count >= 0 && total < MAX_BYTES && System.nanoTime() - start < MAX_TIME.toNanos();
          total += count) {
        count = body.read(buffer);
      }
    } catch (IOException | RuntimeException ignored) {
      // The client has gone, or the container has given the body up.
    }
  }
}

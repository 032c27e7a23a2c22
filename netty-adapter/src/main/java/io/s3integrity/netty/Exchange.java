package io.s3integrity.netty;

import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;

/** One request, and how far its body and its answer have got. */
final class Exchange {
  /** Up to here, skipping the rest of a refused body is cheaper than a new connection. */
  private static final long MAX_SKIPPED_BYTES = 64 * 1024;

  final HttpRequest request;
  boolean passesThrough;
  boolean awaitsContinue;
  boolean bodyEnded;
  boolean isAnswered;
  boolean endsConnection;

  private long bodyBytes;

  Exchange(HttpRequest request) {
    this.request = request;
    this.awaitsContinue = HttpUtil.is100ContinueExpected(request);
  }

  void count(HttpContent content) {
    bodyBytes += content.content().readableBytes();
    bodyEnded = endsBody(content);
  }

  /** After a failed last content the decoder has given up, but the client is still sending. */
  static boolean endsBody(HttpContent content) {
    return content instanceof LastHttpContent && content.decoderResult().isSuccess();
  }

  boolean wantsKeepAlive() {
    return request.protocolVersion().isKeepAliveDefault() && HttpUtil.isKeepAlive(request);
  }

  /** Tells whether the next request can be found soon if the rest of this one is ignored. */
  boolean canSkipBody() {
    if (bodyEnded) {
      return true;
    }
    if (request.decoderResult().isFailure() || HttpUtil.isTransferEncodingChunked(request)) {
      return false;
    }
    try {
      long left = HttpUtil.getContentLength(request, 0L) - bodyBytes;
      // A client that was never told to continue may send its body or not.
      return left == 0 || (left <= MAX_SKIPPED_BYTES && !awaitsContinue);
    } catch (NumberFormatException e) {
      return false;
    }
  }
}

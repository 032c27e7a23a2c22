package io.s3integrity.netty;

import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http2.DefaultHttp2ResetFrame;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.util.AsciiString;
import java.util.Optional;

/** What differs on HTTP/2. Its codec is optional, so only a stream's channel leads to its types. */
final class Http2 {
  /** Netty's adapters carry a message's stream in this header. */
  static final AsciiString STREAM_ID = AsciiString.cached("x-http2-stream-id");

  private Http2() {}

  static boolean isStream(Channel channel) {
    return PipelineShape.isNamed(channel, "AbstractHttp2StreamChannel");
  }

  static Optional<Integer> streamOf(HttpMessage message) {
    return Optional.ofNullable(message.headers().getInt(STREAM_ID));
  }

  /** Returns the frame that asks a client to stop sending and keep the response (RFC 9113 8.1). */
  static Object stopSending() {
    return new DefaultHttp2ResetFrame(Http2Error.NO_ERROR);
  }
}

package io.s3integrity.netty;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.S3Error;

/**
 * The user event that takes the place of a request's last content: discard whatever was staged. It
 * also comes for a request that was refused before its head was passed on.
 *
 * <p>A user event overtakes the queue of a later handler such as {@code FlowControlHandler}. So
 * this one waits until you have answered each earlier request, and have released its last content
 * or asked for its result. The event can still come before its own request's bytes, so behind such
 * a queue discard in {@code channelInactive} too. With {@code ALLOW_HALF_CLOSURE}, a client that
 * shuts its output within a body gets {@code IncompleteBody}.
 *
 * @param request the head as the client sent it
 * @param cause why it was refused
 * @param needsAnswer whether the host has to send {@link #toResponse()} or a response of its own,
 *     which is so only under {@link IntegrityHandler.Builder#hostAnswersFailures()}
 */
public record UploadFailure(HttpRequest request, IntegrityException cause, boolean needsAnswer) {
  /** Returns a new response with S3's status and XML. */
  public FullHttpResponse toResponse() {
    return toResponse(cause.error());
  }

  /**
   * Returns that response with your id for the request, in {@code x-amz-request-id} and the XML.
   */
  public FullHttpResponse toResponse(String requestId) {
    FullHttpResponse response = toResponse(cause.error().with("RequestId", requestId));
    response.headers().set("x-amz-request-id", requestId);
    return response;
  }

  private FullHttpResponse toResponse(S3Error error) {
    byte[] xml = error.toXml().getBytes(UTF_8);
    boolean isHead = request.method().equals(HttpMethod.HEAD);
    var response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1,
            HttpResponseStatus.valueOf(cause.status()),
            isHead ? Unpooled.EMPTY_BUFFER : Unpooled.wrappedBuffer(xml));
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, HttpHeaderValues.APPLICATION_XML)
        .setInt(HttpHeaderNames.CONTENT_LENGTH, xml.length);
    Http2.streamOf(request).ifPresent(id -> response.headers().setInt(Http2.STREAM_ID, id));
    return response;
  }

  /** Leaves out the request, whose headers and query can hold credentials. */
  @Override
  public String toString() {
    return "UploadFailure[" + cause.getMessage() + "]";
  }
}

package io.s3integrity.netty;

import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpRequest;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.netty.ConnectionStates.Exchange;
import java.util.OptionalLong;

/**
 * How an accepted request begins for later handlers.
 *
 * @param head what they get first
 * @param waitsForVerdict whether they could take that for the whole request
 * @param sendsContinue whether it falls to us to ask a client that waits for its body
 */
record RequestOpening(HttpRequest head, boolean waitsForVerdict, boolean sendsContinue) {
  static RequestOpening decoded(
      Exchange exchange, UploadRequest request, boolean hostSendsContinue) {
    HttpRequest head = RequestHeads.decoded(exchange.head, request);
    boolean hasBody = RequestHeads.hasBody(head);
    boolean sendsContinue = !(hostSendsContinue && hasBody);
    if (sendsContinue && exchange.awaitsContinue()) {
      head.headers().remove(HttpHeaderNames.EXPECT);
    }
    return new RequestOpening(
        head, !hasBody && !RequestHeads.isWebSocketHandshake(head), sendsContinue);
  }

  /** The client has been asked for the body already, since that begins with the fields. */
  static RequestOpening ofForm(HttpRequest sent, UploadRequest request) {
    HttpRequest head = RequestHeads.decoded(sent, request);
    head.headers().remove(HttpHeaderNames.EXPECT);
    return new RequestOpening(head, /* waitsForVerdict= */ false, /* sendsContinue= */ false);
  }

  static RequestOpening asSent(HttpRequest head, UploadRequest request) {
    boolean awaitsBody = RequestHeads.hasBody(head) && !(head instanceof FullHttpRequest);
    // The host cannot ask for the framing of an empty payload, since it has not seen the head.
    boolean isOnlyFraming = awaitsBody && request.size().equals(OptionalLong.of(0));
    return new RequestOpening(head, !awaitsBody || isOnlyFraming, isOnlyFraming);
  }
}

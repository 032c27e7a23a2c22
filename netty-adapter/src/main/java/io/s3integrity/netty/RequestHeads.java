package io.s3integrity.netty;

import io.netty.channel.Channel;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.util.AsciiString;
import io.s3integrity.chunked.PayloadMode;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.MalformedFramingException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Profile;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;

/** Reads a request's head, and rewrites it to describe the decoded body. */
final class RequestHeads {
  // Netty hashes and checks a String anew for each use as a name, and an AsciiString once.
  private static final AsciiString CONTENT_SHA256 = AsciiString.cached("x-amz-content-sha256");
  private static final AsciiString DECODED_LENGTH =
      AsciiString.cached("x-amz-decoded-content-length");
  private static final AsciiString TRAILER = AsciiString.cached("x-amz-trailer");
  private static final AsciiString SDK_ALGORITHM =
      AsciiString.cached("x-amz-sdk-checksum-algorithm");

  private RequestHeads() {}

  static void requireWellFormed(HttpRequest head) throws MalformedFramingException {
    // The cause's message can quote the client, and so is left out.
    if (head.decoderResult().cause() instanceof TooLongFrameException) {
      throw new MalformedFramingException(
          S3Error.of(
              400,
              "RequestHeaderSectionTooLarge",
              "Your request header section exceeds the maximum allowed size."),
          "the request's head is too long");
    }
    if (head.decoderResult().isFailure()) {
      throw new MalformedFramingException(
          S3Error.of(400, "BadRequest", "An error occurred when parsing the HTTP request."),
          "the request's head is not valid HTTP");
    }
  }

  static UploadRequest parse(HttpRequest head, UploadPolicy policy, Channel channel)
      throws IntegrityException {
    HttpHeaders headers = head.headers();
    if (policy.profile() == Profile.STRICT && Http2.isStream(channel)) {
      // The codec adds this to a request without a length, which is the fault to report.
      headers = headers.copy().remove(HttpHeaderNames.TRANSFER_ENCODING);
    }
    return UploadRequest.parse(head.method().name(), head.uri(), Headers.of(headers), policy);
  }

  static HttpRequest decoded(HttpRequest sent, UploadRequest upload) {
    var head =
        new DefaultHttpRequest(
            sent.protocolVersion(), sent.method(), sent.uri(), sent.headers().copy());
    if (sent.decoderResult() instanceof Signer signer) {
      head.setDecoderResult(signer);
    }
    if (upload.mode().isChunked()) {
      removeFraming(head.headers(), upload);
    }
    if (upload.size().isPresent()) {
      head.headers().remove(HttpHeaderNames.TRANSFER_ENCODING);
      HttpUtil.setContentLength(head, upload.size().getAsLong());
    } else if (upload.mode().isChunked()) {
      HttpUtil.setTransferEncodingChunked(head, true);
    } else {
      // Only a transfer encoding overrides a length.
      head.headers().remove(HttpHeaderNames.CONTENT_LENGTH);
    }
    return head;
  }

  static boolean hasBody(HttpRequest head) {
    return HttpUtil.isTransferEncodingChunked(head) || HttpUtil.getContentLength(head, 0L) > 0;
  }

  /**
   * Netty's handshaker needs the head before the last content is decoded. The head need not wait,
   * since a GET without a body has nothing left to fail.
   */
  static boolean isWebSocketHandshake(HttpRequest head) {
    return head.method().equals(HttpMethod.GET)
        && head.headers().containsValue(HttpHeaderNames.UPGRADE, HttpHeaderValues.WEBSOCKET, true);
  }

  private static void removeFraming(HttpHeaders headers, UploadRequest upload) {
    headers.set(CONTENT_SHA256, PayloadMode.UNSIGNED.literal().orElseThrow());
    headers.remove(DECODED_LENGTH).remove(HttpHeaderNames.CONTENT_ENCODING);
    upload
        .contentEncoding()
        .ifPresent(value -> headers.set(HttpHeaderNames.CONTENT_ENCODING, value));
    if (headers.contains(TRAILER)) {
      // Without the trailer, S3 would refuse the header that names its algorithm.
      headers.remove(TRAILER).remove(SDK_ALGORITHM);
    }
  }
}

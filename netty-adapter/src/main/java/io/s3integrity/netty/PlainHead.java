package io.s3integrity.netty;

import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.s3integrity.chunked.PayloadMode;
import io.s3integrity.http.UploadRequest;

/** Rewrites a request's head to describe the decoded body. */
final class PlainHead {
  private PlainHead() {}

  static HttpRequest of(HttpRequest sent, UploadRequest upload) {
    var head =
        new DefaultHttpRequest(
            sent.protocolVersion(), sent.method(), sent.uri(), sent.headers().copy());
    if (upload.mode().isChunked()) {
      removeFraming(head.headers(), upload);
    }
    if (upload.size().isPresent()) {
      HttpUtil.setTransferEncodingChunked(head, false);
      HttpUtil.setContentLength(head, upload.size().getAsLong());
    } else if (upload.mode().isChunked()) {
      HttpUtil.setTransferEncodingChunked(head, true);
    }
    return head;
  }

  static boolean hasBody(HttpRequest head) {
    return HttpUtil.isTransferEncodingChunked(head) || HttpUtil.getContentLength(head, 0L) > 0;
  }

  private static void removeFraming(HttpHeaders headers, UploadRequest upload) {
    headers.set("x-amz-content-sha256", PayloadMode.UNSIGNED.literal().orElseThrow());
    headers.remove("x-amz-decoded-content-length").remove(HttpHeaderNames.CONTENT_ENCODING);
    upload
        .contentEncoding()
        .ifPresent(value -> headers.set(HttpHeaderNames.CONTENT_ENCODING, value));
    if (headers.contains("x-amz-trailer")) {
      // Without the trailer, S3 would refuse the header that names its algorithm.
      headers.remove("x-amz-trailer").remove("x-amz-sdk-checksum-algorithm");
    }
  }
}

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
import io.s3integrity.error.MalformedFramingException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Profile;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a request's head, and rewrites it to describe the decoded body. */
final class RequestHeads {
  /** Netty hashes and checks a String anew for each use as a name, and an AsciiString once. */
  private static final Map<String, CharSequence> USUALLY_CORRECTED =
      Stream.of(
              "content-encoding",
              "content-length",
              "transfer-encoding",
              "x-amz-content-sha256",
              "x-amz-decoded-content-length",
              "x-amz-sdk-checksum-algorithm",
              "x-amz-trailer")
          .collect(Collectors.toUnmodifiableMap(name -> name, AsciiString::cached));

  /** From names as clients usually spell them to the same in lower case. */
  private static final Map<AsciiString, String> USUAL_NAMES =
      Stream.concat(
              USUALLY_CORRECTED.keySet().stream(),
              Stream.of(
                  "authorization",
                  "x-amz-date",
                  "Authorization",
                  "Content-Encoding",
                  "Content-Length",
                  "Content-Type",
                  "Host",
                  "User-Agent",
                  "X-Amz-Date"))
          .collect(Collectors.toMap(AsciiString::new, name -> name.toLowerCase(Locale.ROOT)));

  private RequestHeads() {}

  /** Views the headers for core, which then need not copy and hash the usual names again. */
  static Headers view(HttpHeaders headers) {
    return action -> {
      for (var lines = headers.iteratorCharSequence(); lines.hasNext(); ) {
        Map.Entry<CharSequence, CharSequence> line = lines.next();
        action.accept(nameOf(line.getKey()), line.getValue().toString());
      }
    };
  }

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

  static HttpHeaders headersToCheck(HttpRequest head, UploadPolicy policy, Channel channel) {
    // The codec adds this to a request without a length, which is the fault to report.
    return policy.profile() == Profile.STRICT && Http2.isStream(channel)
        ? head.headers().copy().remove(HttpHeaderNames.TRANSFER_ENCODING)
        : head.headers();
  }

  static HttpRequest decoded(HttpRequest sent, UploadRequest upload) {
    var head =
        new DefaultHttpRequest(
            sent.protocolVersion(), sent.method(), sent.uri(), sent.headers().copy());
    if (sent.decoderResult() instanceof AdmittedHead admitted) {
      head.setDecoderResult(admitted);
    }
    upload.headerCorrections().forEach((name, value) -> correct(head.headers(), name, value));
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

  private static String nameOf(CharSequence name) {
    String usual = name instanceof AsciiString ascii ? USUAL_NAMES.get(ascii) : null;
    return usual == null ? name.toString() : usual;
  }

  private static void correct(HttpHeaders headers, String name, Optional<String> value) {
    CharSequence key = USUALLY_CORRECTED.getOrDefault(name, name);
    if (value.isPresent()) {
      headers.set(key, value.get());
    } else {
      headers.remove(key);
    }
  }
}

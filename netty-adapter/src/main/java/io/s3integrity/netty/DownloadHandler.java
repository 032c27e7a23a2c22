package io.s3integrity.netty;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import io.s3integrity.download.Download;
import io.s3integrity.download.VerifiedDownload;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.MalformedFramingException;
import io.s3integrity.http.Headers;
import io.s3integrity.verify.PayloadVerifier;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Verifies the body of every 200 and 206 response to a GET. It goes after the HTTP client codec,
 * and before any handler that decompresses or aggregates. Each connection or HTTP/2 stream needs
 * its own.
 *
 * <pre>{@code
 * pipeline.addLast(new HttpClientCodec(), new DownloadHandler(), replicator);
 * }</pre>
 *
 * <p>A {@link LastHttpContent} follows only a good verdict; it holds the last byte, and {@link
 * #result(HttpObject)} tells what was checked. Otherwise later handlers get one {@link
 * IntegrityException} in {@code exceptionCaught}, and the channel is closed.
 */
public final class DownloadHandler extends ChannelDuplexHandler {
  private final Function<HttpRequest, List<Long>> partSizes;
  private final Queue<HttpRequest> requests = new ArrayDeque<>();
  private final Reads reads = new Reads();
  private @Nullable BodyPump body;
  private boolean failed;

  /** Checks what can be checked without knowing any object's parts. */
  public DownloadHandler() {
    this(request -> List.of());
  }

  /**
   * Also checks multipart ETags and composite checksums.
   *
   * @param partSizes gives the sizes of the parts of a request's object, or none if they are not
   *     known
   */
  public DownloadHandler(Function<HttpRequest, List<Long>> partSizes) {
    this.partSizes = requireNonNull(partSizes);
  }

  /** Returns the result on a verified response's last content, and empty for any other message. */
  public static Optional<VerifiedDownload> result(HttpObject message) {
    return VerifiedContent.result(message, VerifiedDownload.class);
  }

  /**
   * Returns the result of the response whose end is being passed on right now. This is for a
   * handler behind an aggregator, which has to call it from within {@code channelRead}.
   */
  public static Optional<VerifiedDownload> result(Channel channel) {
    return VerifiedContent.passing(channel).flatMap(DownloadHandler::result);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // It is the caller's promise.
  public void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
    if (message instanceof HttpRequest request) {
      requests.add(request);
    }
    ctx.write(message, promise);
  }

  @Override
  public void channelRead(ChannelHandlerContext ctx, Object message) {
    try {
      if (!failed) {
        read(ctx, message);
      }
    } catch (IntegrityException | RuntimeException e) {
      fail(ctx, e);
    } finally {
      ReferenceCountUtil.release(message);
    }
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext ctx) {
    reads.complete(ctx);
  }

  @Override
  public void channelInactive(ChannelHandlerContext ctx) {
    try {
      failIfInMidBody(ctx);
    } finally {
      ctx.fireChannelInactive();
    }
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext ctx) {
    failIfInMidBody(ctx);
  }

  private void read(ChannelHandlerContext ctx, Object message) throws IntegrityException {
    if (message instanceof HttpResponse response && !Responses.isInterim(response.status())) {
      begin(ctx, response, requests.poll());
    }
    if (body == null) {
      reads.passOn(ctx, ReferenceCountUtil.retain(message));
    } else if (message instanceof HttpContent content) {
      for (HttpObject each : body.push(content)) {
        passOn(ctx, each);
      }
    }
  }

  private void begin(
      ChannelHandlerContext ctx, HttpResponse response, @Nullable HttpRequest request)
      throws IntegrityException {
    if (response.decoderResult().isFailure()) {
      throw new MalformedFramingException("the response's head is not valid HTTP");
    }
    int status = response.status().code();
    if (request == null
        || !request.method().equals(HttpMethod.GET)
        || (status != 200 && status != 206)) {
      return;
    }
    Download download =
        Download.parse(status, Headers.of(response.headers()), partSizes.apply(request));
    body = new BodyPump(trailers -> PayloadVerifier.of(download.expectations()), download::result);
    var head =
        new DefaultHttpResponse(response.protocolVersion(), response.status(), response.headers());
    if (download.expectations().size().equals(OptionalLong.of(0))) {
      body.holdUntilVerdict(head);
    } else {
      reads.passOn(ctx, head);
    }
  }

  private void passOn(ChannelHandlerContext ctx, HttpObject message) {
    if (failed) {
      ReferenceCountUtil.release(message);
      return;
    }
    if (message instanceof LastHttpContent) {
      body = null;
    }
    reads.passOn(ctx, message);
  }

  private void failIfInMidBody(ChannelHandlerContext ctx) {
    if (body != null) {
      fail(ctx, BodyPump.cutShort());
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
  private void fail(ChannelHandlerContext ctx, Exception cause) {
    failed = true;
    body = null;
    ctx.fireExceptionCaught(cause);
    ctx.close();
  }
}

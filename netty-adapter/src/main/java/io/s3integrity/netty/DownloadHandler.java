package io.s3integrity.netty;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.LastHttpContent;
import io.s3integrity.download.DownloadPolicy;
import io.s3integrity.download.VerifiedDownload;
import io.s3integrity.error.IntegrityException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Verifies downloads in a Netty client's pipeline. It compares the body of every 200 and 206
 * response to a GET with the ETag and checksums in its headers.
 *
 * <pre>{@code
 * pipeline.addLast(new HttpClientCodec(), new DownloadHandler(), yourHandler);
 * }</pre>
 *
 * <p>It goes after the HTTP client codec, and before any handler that decompresses or aggregates.
 * Each connection or HTTP/2 stream needs its own.
 *
 * <p>Your handler receives a {@link LastHttpContent} only if every comparison passed. That holds
 * the last byte, and {@link #result(HttpObject)} tells what was compared. Otherwise your handler
 * gets one {@link IntegrityException} in {@code exceptionCaught}, and the channel is closed. It is
 * also closed if a request cannot be written.
 *
 * <p>If a later handler holds messages back, a failure waits until you have the good bodies before
 * it. This handler has to see every request, so write them to the channel or from a later handler.
 * Behind {@code InboundHttp2ToHttpAdapter}, set {@code x-http2-stream-id} on each, since responses
 * come in any order.
 */
public final class DownloadHandler extends ChannelDuplexHandler {
  private final Function<HttpRequest, List<Long>> partSizes;
  private final DownloadPolicy policy;
  private volatile @Nullable ResponseReader reader;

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
    this(partSizes, DownloadPolicy.defaults());
  }

  /** Checks as {@link #DownloadHandler(Function)} does, under the given policy. */
  public DownloadHandler(Function<HttpRequest, List<Long>> partSizes, DownloadPolicy policy) {
    this.partSizes = requireNonNull(partSizes);
    this.policy = requireNonNull(policy);
  }

  /** Returns the result on a verified response's last content, and empty for any other message. */
  public static Optional<VerifiedDownload> result(HttpObject message) {
    return VerifiedContent.result(message, VerifiedDownload.class);
  }

  /**
   * Returns the result of the response whose end is being passed on right now. This is for a
   * handler behind an aggregator, which has to call it from within {@code channelRead}. It is empty
   * on another thread than this handler's, and where the caller could be reading an earlier
   * response.
   */
  public static Optional<VerifiedDownload> result(Channel channel) {
    return BodyEnd.passing(channel).flatMap(end -> end.result(VerifiedDownload.class));
  }

  @Override
  public void handlerAdded(ChannelHandlerContext ctx) {
    reader(ctx).start();
  }

  @Override
  public void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
    reader(ctx).write(message, promise);
  }

  @Override
  public void read(ChannelHandlerContext ctx) {
    reader(ctx).readForHost();
  }

  @Override
  public void channelRead(ChannelHandlerContext ctx, Object message) {
    reader(ctx).inbound().add(message);
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext ctx) {
    reader(ctx).inbound().run(reader(ctx)::readComplete);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
    reader(ctx).inbound().addEvent(event);
  }

  @Override
  public void channelInactive(ChannelHandlerContext ctx) {
    reader(ctx).inactive();
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext ctx) {
    reader(ctx).removed();
  }

  /** An executor that keeps no order can deliver an event before {@link #handlerAdded}. */
  private ResponseReader reader(ChannelHandlerContext ctx) {
    ResponseReader made = reader;
    if (made == null) {
      made = new ResponseReader(ctx, partSizes, policy);
      reader = made;
    }
    return made;
  }
}

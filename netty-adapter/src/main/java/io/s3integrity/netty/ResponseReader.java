package io.s3integrity.netty;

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
import io.s3integrity.download.DownloadPolicy;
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

/** Takes the responses of a client's connection, one after another, from head to verdict. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
final class ResponseReader implements InboundQueue.Reader {
  /** A request that awaits its response. No record, since two equal requests are still two. */
  private static final class Sent {
    final HttpRequest request;

    /** Whether it was sent before an earlier response had ended. */
    final boolean pipelined;

    Sent(HttpRequest request, boolean pipelined) {
      this.request = request;
      this.pipelined = pipelined;
    }
  }

  private final ChannelHandlerContext ctx;
  private final Function<HttpRequest, List<Long>> partSizes;
  private final DownloadPolicy policy;
  private final PipelineGuarantees guarantees;
  private final InboundQueue inbound;
  private final InboundForwarder forwarder;
  private final Queue<Sent> requests = new ArrayDeque<>();

  /** The request whose response is arriving. */
  private @Nullable Sent answered;

  /** Present while that response's body is being checked. */
  private @Nullable BodyPump body;

  /** Once set, nothing more is passed on. */
  private boolean stopped;

  /** A failure that the host is yet to hear of. */
  private @Nullable Throwable untold;

  ResponseReader(
      ChannelHandlerContext ctx,
      Function<HttpRequest, List<Long>> partSizes,
      DownloadPolicy policy) {
    this.ctx = ctx;
    this.partSizes = partSizes;
    this.policy = policy;
    guarantees = new PipelineGuarantees(ctx);
    inbound = new InboundQueue(ctx, guarantees, this);
    forwarder = new InboundForwarder(ctx, guarantees);
    // Another thread of such an executor can bring a message before start() has run.
    stopped = guarantees.unorderedExecutor().isPresent();
  }

  void start() {
    guarantees.unorderedExecutor().ifPresent(this::fail);
  }

  InboundQueue inbound() {
    return inbound;
  }

  void write(Object message, ChannelPromise promise) {
    if (!(message instanceof HttpRequest request)) {
      ctx.write(message, promise);
      return;
    }
    var sent = new Sent(request, answered != null || !requests.isEmpty());
    requests.add(sent);
    ctx.write(message, promise.unvoid())
        .addListener(
            written -> {
              if (!written.isSuccess()) {
                inbound.update(() -> lose(sent));
              }
            });
  }

  /** Nothing tells whether the codec or the server has counted it, so order proves nothing now. */
  private void lose(Sent sent) {
    if (!requests.remove(sent) || guarantees.isMultiplexed()) {
      return;
    }
    stopped = true;
    ctx.close();
  }

  @Override
  public void read(Object message) {
    if (stopped) {
      return;
    }
    forwarder.messageArrived();
    try {
      if (message instanceof HttpResponse response
          && !ConnectionStates.isInterim(response.status())) {
        begin(response);
      }
      if (body == null || !(message instanceof HttpObject)) {
        passOn(ReferenceCountUtil.retain(message));
      } else if (message instanceof HttpContent content) {
        body.push(content);
      }
    } catch (Throwable e) {
      fail(e);
    }
  }

  @Override
  public boolean isInBody() {
    return body != null;
  }

  @Override
  public void inputEnded() {
    if (isInBody()) {
      fail(BodyPump.cutShort());
    }
  }

  void readComplete() {
    forwarder.readComplete(!stopped);
  }

  void readForHost() {
    forwarder.readRequested();
    if (untold == null) {
      ctx.read();
    }
  }

  void inactive() {
    inputEnded();
    stopped = true;
    ctx.fireChannelInactive();
    // A FlowControlHandler has now dropped what it held.
    tell();
    inbound.empty(ReferenceCountUtil::release);
  }

  void removed() {
    inputEnded();
    tell();
    inbound.empty(stopped ? ReferenceCountUtil::release : ctx::fireChannelRead);
  }

  private void begin(HttpResponse response) throws IntegrityException {
    if (isInBody()) {
      throw BodyPump.cutShort();
    }
    if (response.decoderResult().isFailure()) {
      throw new MalformedFramingException("the response's head is not valid HTTP");
    }
    answered = takeRequestOf(response);
    int status = response.status().code();
    if (answered == null || !isGet(answered) || (status != 200 && status != 206)) {
      return;
    }
    Download download =
        Download.parse(
            status, Headers.of(response.headers()), partSizes.apply(answered.request), policy);
    body =
        new BodyPump(
            trailers -> PayloadVerifier.of(download.expectations()),
            download::result,
            this::passOn);
    var head =
        new DefaultHttpResponse(response.protocolVersion(), response.status(), response.headers());
    if (download.expectations().size().equals(OptionalLong.of(0))) {
      body.holdUntilVerdict(head);
    } else {
      passOn(head);
    }
  }

  private @Nullable Sent takeRequestOf(HttpResponse response) {
    Optional<Integer> stream = Http2.streamOf(response).filter(id -> guarantees.isMultiplexed());
    if (stream.isEmpty()) {
      return requests.poll();
    }
    for (Sent sent : requests) {
      if (Http2.streamOf(sent.request).equals(stream)) {
        requests.remove(sent);
        return sent;
      }
    }
    if (requests.stream().map(ResponseReader::isGet).distinct().count() > 1) {
      throw new IllegalStateException(
          "HTTP/2 answers in any order, so DownloadHandler cannot tell which response is a GET's."
              + " Set x-http2-stream-id on each request, or put the handler into each stream's"
              + " channel, after Http2StreamFrameToHttpObjectCodec.");
    }
    return requests.poll();
  }

  private static boolean isGet(Sent sent) {
    return sent.request.method().equals(HttpMethod.GET);
  }

  private void passOn(Object message) {
    if (stopped) {
      ReferenceCountUtil.release(message);
      return;
    }
    boolean pipelined = answered != null && answered.pipelined;
    if (message instanceof LastHttpContent) {
      body = null;
      answered = null;
    }
    forwarder.passOn(message, pipelined);
  }

  private void fail(Throwable cause) {
    stopped = true;
    body = null;
    untold = untold == null ? cause : untold;
    if (forwarder.holdsAnEnd()) {
      // An exception passes the messages that are held, and would seem to be about an earlier body.
      forwarder.whenDelivered(() -> inbound.runLater(this::tell));
    } else {
      tell();
    }
  }

  private void tell() {
    Throwable cause = untold;
    untold = null;
    if (cause != null) {
      ctx.fireExceptionCaught(cause);
      ctx.close();
    }
  }
}

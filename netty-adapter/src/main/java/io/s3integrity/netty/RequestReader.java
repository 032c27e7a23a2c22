package io.s3integrity.netty;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import io.s3integrity.call.S3Call;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.internal.wire.WireRelay;
import io.s3integrity.netty.ConnectionStates.Exchange;
import io.s3integrity.netty.ConnectionStates.Request;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.Hashing;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes the requests of one connection, one after another, from head to verdict. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
final class RequestReader implements InboundQueue.Reader {
  /** A form has no pump until its fields have been read. */
  private record Upload(Exchange exchange, Optional<BodyPump> pump) {
    boolean reachedHost() {
      return pump.filter(each -> !each.holdsHead()).isPresent();
    }
  }

  private final ChannelHandlerContext ctx;
  private final HandlerSettings settings;
  private final ConnectionStates states = new ConnectionStates();
  private final PipelineGuarantees guarantees;
  private final InboundQueue inbound;
  private final InboundForwarder forwarder;
  private final ConnectionCloser drain;
  private final ResponseSequencer responses;
  private final RefusalSender refusals;
  private final PendingLookups lookups;

  /** Present from a request's accepted head until later handlers learn how it ended. */
  private @Nullable Upload upload;

  RequestReader(ChannelHandlerContext ctx, HandlerSettings settings) {
    this.ctx = ctx;
    this.settings = settings;
    guarantees = new PipelineGuarantees(ctx);
    inbound = new InboundQueue(ctx, guarantees, this);
    forwarder = new InboundForwarder(ctx, guarantees);
    drain = new ConnectionCloser(ctx, settings, states, inbound, forwarder);
    responses = new ResponseSequencer(ctx, guarantees, states, inbound, drain);
    refusals = new RefusalSender(ctx, settings, guarantees, states, inbound, forwarder, responses);
    lookups = new PendingLookups(ctx, settings, states, inbound, this::readComplete);
    // Another thread of such an executor can bring a message before start() has run.
    guarantees.unorderedExecutor().ifPresent(why -> states.close());
  }

  void start() {
    guarantees.unorderedExecutor().ifPresent(this::refusePipeline);
  }

  InboundQueue inbound() {
    return inbound;
  }

  @Override
  public void read(Object message) {
    forwarder.messageArrived();
    if (!(message instanceof HttpObject)) {
      forwarder.passOn(ReferenceCountUtil.retain(message), false);
      return;
    }
    if (message instanceof HttpRequest head) {
      begin(head);
    }
    if (upload != null && states.request() == Request.CHECKING && lookups.hasReadFields()) {
      decideForm(upload.exchange());
    }
    Request state =
        message instanceof HttpContent content ? states.receive(content) : states.request();
    if (state == Request.PASSING) {
      forwarder.passOn(ReferenceCountUtil.retain(message), states.isPipelined());
    } else if (message instanceof HttpContent content) {
      if (state == Request.CHECKING && upload != null) {
        push(upload, content);
      } else {
        drain.count(content);
      }
    }
  }

  @Override
  public boolean isReadyFor(Object message) {
    if (message instanceof HttpRequest head) {
      return lookups.admits(head);
    }
    return !(message instanceof HttpContent content) || lookups.admits(content);
  }

  @Override
  public void backedUp() {
    forwarder.stopReading();
  }

  @Override
  public boolean isInBody() {
    return upload != null
        && states.request() == Request.CHECKING
        && !upload.exchange().hasSwitched();
  }

  @Override
  public void inputEnded() {
    states.endInput();
    forwarder.inputEnded();
    cutBody();
  }

  @Override
  public void settle() {
    drain.settle();
  }

  void readComplete() {
    if (states.isDraining()) {
      forwarder.forget();
    }
    if (inbound.hasParked()) {
      forwarder.readParked();
    } else {
      forwarder.readComplete(!states.isStalled());
    }
  }

  void readForHost() {
    forwarder.readRequested();
    if (inbound.hasParked()) {
      forwarder.readLater();
    } else if (!states.isStalled()) {
      ctx.read();
    }
  }

  void writeForHost(Object message, ChannelPromise promise) {
    responses.writeForHost(message, promise);
    inbound.run(refusals::checkLater);
  }

  void closeForHost(ChannelPromise promise) {
    // HTTP/2 closes gracefully, and lets the streams that it has finish.
    if (!guarantees.isMultiplexed()) {
      states.takeNoMoreRequests();
    }
    ctx.close(promise);
  }

  void inactive() {
    end(
        then -> {
          ctx.fireChannelInactive();
          then.run();
        });
    inbound.empty(ReferenceCountUtil::release);
  }

  void removed() {
    // The rest of a body would reach later handlers unchecked, or an answer would be missing.
    boolean unfinished =
        cutExchange().isPresent()
            || lookups.isWaiting()
            || states.request() == Request.SKIPPING
            || states.isDraining()
            || refusals.isWaiting()
            || responses.owesAny();
    boolean closes = unfinished && ctx.channel().isActive();
    end(
        then -> {
          if (closes) {
            // The channel reports that it is inactive in a task that follows its listeners.
            ctx.close().addListener(closed -> ctx.executor().execute(() -> inbound.runLater(then)));
          } else {
            then.run();
          }
        });
    inbound.empty(unfinished ? ReferenceCountUtil::release : ctx::fireChannelRead);
  }

  private void end(Consumer<Runnable> ending) {
    Optional<Exchange> cut = cutExchange();
    upload = null;
    states.close();
    lookups.cancel();
    drain.cancel();
    responses.release();
    refusals.end(cut, ending);
  }

  /** A WebSocket handshake takes its request's last content away before that reaches us. */
  private Optional<Exchange> cutExchange() {
    return Optional.ofNullable(upload).map(Upload::exchange).filter(each -> !each.hasSwitched());
  }

  private void refusePipeline(IllegalStateException why) {
    states.close();
    // Closing takes the later handlers out of the pipeline, so they hear of it first.
    ctx.fireExceptionCaught(why);
    drain.settle();
  }

  private void begin(HttpRequest head) {
    cutBody();
    Optional<Integer> stream = Http2.streamOf(head).filter(id -> guarantees.isMultiplexed());
    if (stream.isPresent() && head.headers().contains(HttpHeaderNames.EXPECT)) {
      refusePipeline(
          new IllegalStateException(
              "InboundHttp2ToHttpAdapter passes a request with Expect on as if it had no body. Use"
                  + " Http2MultiplexHandler, and put IntegrityHandler into each stream's channel,"
                  + " after Http2StreamFrameToHttpObjectCodec."));
    }
    states.begin(head, stream).ifPresent(this::decide);
  }

  private void decide(Exchange exchange) {
    try {
      RequestHeads.requireWellFormed(exchange.head);
      if (lookups.isOfForm()) {
        upload = new Upload(exchange, Optional.empty());
        states.accept(exchange, Request.CHECKING);
        responses.sendContinue(exchange);
        return;
      }
      Optional<UploadRequest> request = lookups.decide(exchange.head);
      if (request.isPresent()) {
        accept(exchange, request.get(), opening(exchange, request.get()));
      } else {
        states.accept(exchange, Request.PASSING);
      }
    } catch (Throwable e) {
      refuseHead(exchange, e);
    }
  }

  private void decideForm(Exchange exchange) {
    try {
      UploadRequest request = lookups.decide(exchange.head).orElseThrow();
      accept(exchange, request, RequestOpening.ofForm(exchange.head, request));
    } catch (Throwable e) {
      upload = null;
      refuseHead(exchange, e);
    }
  }

  /**
   * A host's lambda or stage cannot always throw a checked exception, so a refusal comes wrapped.
   */
  private void refuseHead(Exchange exchange, Throwable cause) {
    refusals.refuse(
        exchange, IntegrityException.find(cause).map(Throwable.class::cast).orElse(cause), false);
  }

  private RequestOpening opening(Exchange exchange, UploadRequest request) {
    return settings.admission().asSent()
        ? RequestOpening.asSent(exchange.head, request)
        : RequestOpening.decoded(exchange, request, settings.hostSendsContinue());
  }

  private void accept(Exchange exchange, UploadRequest request, RequestOpening opening) {
    var pump =
        new BodyPump(
            trailers -> verifier(exchange.head, request, trailers),
            payload -> new VerifiedUpload(request, payload),
            this::passOn);
    upload = new Upload(exchange, Optional.of(pump));
    states.accept(exchange, Request.CHECKING);
    if (opening.waitsForVerdict()) {
      pump.holdUntilVerdict(opening.head());
    } else {
      passOn(opening.head());
    }
    if (opening.sendsContinue()) {
      responses.sendContinue(exchange);
    }
  }

  private BodyVerifier verifier(
      HttpRequest head, UploadRequest request, Supplier<Headers> trailers) {
    Hashing hashing = settings.hashing();
    if (settings.admission().asSent()) {
      return new WireRelay(request.newVerifier(trailers, hashing), request.mode(), request.size());
    }
    Optional<S3Call> call = AdmittedHead.callOf(head);
    return call.isPresent()
        ? call.get().newVerifier(trailers, hashing)
        : request.newVerifier(trailers, hashing);
  }

  private void push(Upload current, HttpContent content) {
    try {
      if (current.pump().isPresent()) {
        current.pump().get().push(content);
      }
    } catch (Throwable e) {
      refuseBody(e);
    }
  }

  private void passOn(HttpObject message) {
    // A later handler may have closed the channel or removed this one on an earlier slice.
    if (upload == null) {
      ReferenceCountUtil.release(message);
      return;
    }
    if (message instanceof LastHttpContent) {
      upload = null;
    }
    forwarder.passOn(message, states.isPipelined());
  }

  private void cutBody() {
    if (isInBody()) {
      states.loseRequest();
      refuseBody(BodyPump.cutShort());
    }
  }

  private void refuseBody(Throwable cause) {
    Upload refused = upload;
    upload = null;
    if (refused != null) {
      refusals.refuse(refused.exchange(), cause, refused.reachedHost());
    }
  }
}

package io.s3integrity.netty;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.MalformedFramingException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Takes the requests of one connection, one after another, from head to verdict. */
final class Connection {
  private final ChannelHandlerContext ctx;
  private final Settings settings;
  private final Reads reads = new Reads();
  private final Drain drain;
  private final Responses responses;
  private @Nullable Exchange exchange;

  /** Present from a request's accepted head until later handlers learn how it ended. */
  private @Nullable BodyPump body;

  Connection(ChannelHandlerContext ctx, Settings settings) {
    this.ctx = ctx;
    this.settings = settings;
    this.drain = new Drain(ctx, settings.maxDrainBytes(), settings.maxDrainTime());
    this.responses = new Responses(ctx, drain);
  }

  void read(Object message) {
    try {
      if (message instanceof HttpRequest head && !drain.isActive()) {
        begin(head);
      }
      if (!(message instanceof HttpObject)
          || (exchange != null && exchange.passesThrough && !drain.isActive())) {
        reads.passOn(ctx, ReferenceCountUtil.retain(message));
      } else if (exchange != null && message instanceof HttpContent content) {
        receive(exchange, content);
      }
    } finally {
      ReferenceCountUtil.release(message);
    }
  }

  void readComplete() {
    if (drain.isActive()) {
      reads.forget();
    }
    reads.complete(ctx);
  }

  void write(Object message, ChannelPromise promise) {
    responses.writeForHost(message, promise);
  }

  /** The client has closed its side, and can still read an answer. */
  void inputEnded() {
    if (exchange != null && body != null) {
      exchange.endsConnection = true;
      refuse(exchange, BodyPump.cutShort());
    }
    drain.inputEnded();
  }

  /** The channel has closed, or the handler was removed from it. */
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
  void end() {
    boolean inMidRequest =
        drain.isActive() || (exchange != null && !exchange.passesThrough && !exchange.bodyEnded);
    drain.cancel();
    responses.release();
    abandonBody();
    if (inMidRequest && ctx.channel().isActive()) {
      // The rest of the body would reach later handlers unchecked.
      ctx.close();
    }
  }

  private void begin(HttpRequest head) {
    abandonBody();
    var next = new Exchange(head);
    exchange = next;
    responses.expect(next);
    try {
      requireWellFormed(head);
      Optional<UploadPolicy> policy = settings.policies().policyFor(ctx, head);
      next.passesThrough = policy.isEmpty();
      if (policy.isPresent()) {
        accept(
            next,
            UploadRequest.parse(
                head.method().name(), head.uri(), Headers.of(head.headers()), policy.get()));
      }
    } catch (IntegrityException e) {
      refuse(next, e);
    }
  }

  private static void requireWellFormed(HttpRequest head) throws MalformedFramingException {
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

  private void accept(Exchange accepted, UploadRequest upload) {
    var pump =
        new BodyPump(
            trailers -> upload.newVerifier(trailers, settings.hashing()),
            payload -> new VerifiedUpload(upload, payload));
    body = pump;
    HttpRequest head = PlainHead.of(accepted.request, upload);
    boolean hasBody = PlainHead.hasBody(head);
    boolean sendsContinue = !(settings.hostSendsContinue() && hasBody);
    if (sendsContinue && accepted.awaitsContinue) {
      head.headers().remove(HttpHeaderNames.EXPECT);
    }
    if (hasBody) {
      reads.passOn(ctx, head);
    } else {
      pump.holdUntilVerdict(head);
    }
    if (sendsContinue) {
      responses.sendContinue(accepted);
    }
  }

  private void receive(Exchange current, HttpContent content) {
    if (drain.isActive()) {
      drain.count(content);
      return;
    }
    current.count(content);
    BodyPump pump = body;
    if (pump == null) {
      return;
    }
    try {
      for (HttpObject message : pump.push(content)) {
        passOn(message);
      }
    } catch (IntegrityException e) {
      refuse(current, e);
    }
  }

  private void passOn(HttpObject message) {
    // A later handler may have closed the channel or removed this one on an earlier slice.
    if (body == null) {
      ReferenceCountUtil.release(message);
      return;
    }
    if (message instanceof LastHttpContent) {
      body = null;
    }
    reads.passOn(ctx, message);
  }

  private void refuse(Exchange refused, IntegrityException cause) {
    // An aggregator that holds part of a message throws when the next one starts.
    boolean aggregated = body != null && ctx.pipeline().get(HttpObjectAggregator.class) != null;
    body = null;
    refused.endsConnection |= aggregated || !refused.canSkipBody() || responses.isBackedUp();
    var failure =
        new UploadFailure(
            refused.request, cause, !refused.isAnswered && settings.hostAnswersFailures());
    // First, so that what was staged is gone by the time the client hears of it.
    ctx.fireUserEventTriggered(failure);
    if (refused.endsConnection) {
      responses.endAfter(refused);
    }
    if (!refused.isAnswered && !settings.hostAnswersFailures()) {
      reads.forget();
      responses.send(refused, failure.toResponse());
    }
  }

  private void abandonBody() {
    if (exchange != null && body != null) {
      body = null;
      ctx.fireUserEventTriggered(new UploadFailure(exchange.request, BodyPump.cutShort(), false));
    }
  }
}

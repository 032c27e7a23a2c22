package io.s3integrity.netty;

import io.netty.channel.ChannelHandlerContext;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.netty.ConnectionStates.Exchange;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tells the host and the client that a request has failed.
 *
 * <p>An event passes the messages that another handler holds. If the host heard of a failure too
 * early, it would discard part of an earlier request and commit the rest; and it would join the
 * failed payload to a later one. So unless the host is next to us, a failure waits until the
 * earlier requests are answered, and no later one is taken.
 */
final class RefusalSender {
  /**
   * A failed request.
   *
   * @param reachedHost whether later handlers got its head
   */
  private record Refusal(Exchange exchange, Throwable cause, boolean reachedHost) {}

  private final ChannelHandlerContext ctx;
  private final HandlerSettings settings;
  private final PipelineGuarantees guarantees;
  private final ConnectionStates states;
  private final InboundQueue inbound;
  private final InboundForwarder forwarder;
  private final ResponseSequencer responses;

  /** A refusal that waits ends the connection, so there is at most one. */
  private @Nullable Refusal waiting;

  RefusalSender(
      ChannelHandlerContext ctx,
      HandlerSettings settings,
      PipelineGuarantees guarantees,
      ConnectionStates states,
      InboundQueue inbound,
      InboundForwarder forwarder,
      ResponseSequencer responses) {
    this.ctx = ctx;
    this.settings = settings;
    this.guarantees = guarantees;
    this.states = states;
    this.inbound = inbound;
    this.forwarder = forwarder;
    this.responses = responses;
  }

  /** Any cause but an {@link IntegrityException} is the server's fault, and gives a 500. */
  void refuse(Exchange exchange, Throwable cause, boolean reachedHost) {
    // A host that answers an exception does so for the oldest open request.
    boolean waits = !(cause instanceof IntegrityException) || !guarantees.isNextToHost();
    // A host that knows nothing of our event would join these bytes to the next request's.
    boolean mustBeCutOff = reachedHost && settings.admission().asSent();
    states.refuse(
        exchange, waits || mustBeCutOff || !guarantees.isNextToCodec() || responses.isBackedUp());
    forwarder.forget();
    var refusal = new Refusal(exchange, cause, reachedHost);
    if (waits) {
      waiting = refusal;
      tellIfDue();
      if (isWaiting()) {
        forwarder.whenDelivered(() -> inbound.runLater(this::tellIfDue));
      }
    } else {
      tell(refusal);
    }
  }

  boolean isWaiting() {
    return waiting != null;
  }

  /** The host has written something, and may be in the middle of handling a message. */
  void checkLater() {
    if (isWaiting()) {
      inbound.runLater(this::tellIfDue);
    }
  }

  private void tellIfDue() {
    Refusal refusal = waiting;
    // An EmbeddedChannel runs its tasks in the middle of a write. Another check follows that.
    if (refusal != null && !couldOvertake(refusal.exchange()) && !responses.isWriting()) {
      waiting = null;
      tell(refusal);
    }
  }

  /**
   * Reports what is unfinished as the connection ends.
   *
   * @param cut the request whose body the host was being given
   * @param ending makes other handlers drop what they hold, and then runs what it is given
   */
  void end(Optional<Exchange> cut, Consumer<Runnable> ending) {
    Refusal refusal =
        cut.map(exchange -> new Refusal(exchange, BodyPump.cutShort(), true)).orElse(waiting);
    waiting = null;
    if (refusal != null && !guarantees.isNextToHost() && couldOvertake(refusal.exchange())) {
      ending.accept(() -> tell(refusal));
      return;
    }
    if (refusal != null) {
      tell(refusal);
    }
    ending.accept(() -> {});
  }

  private boolean couldOvertake(Exchange exchange) {
    return states.followsUnanswered(exchange) || forwarder.holdsAnEnd();
  }

  private void tell(Refusal refusal) {
    Exchange exchange = refusal.exchange();
    boolean isClients = refusal.cause() instanceof IntegrityException;
    boolean hostAnswers =
        isClients
            && settings.hostAnswersFailures()
            && (refusal.reachedHost() || !guarantees.hasCompressorAfter());
    var failure =
        new UploadFailure(
            exchange.head,
            IntegrityException.answerTo(refusal.cause()),
            hostAnswers && states.needsAnswer(exchange));
    // First, so that what was staged is gone by the time the client hears of it.
    if (isClients || refusal.reachedHost()) {
      ctx.fireUserEventTriggered(failure);
    }
    if (!isClients) {
      ctx.fireExceptionCaught(refusal.cause());
    }
    if (!hostAnswers && states.needsAnswer(exchange)) {
      responses.send(exchange, failure.toResponse());
    }
  }
}

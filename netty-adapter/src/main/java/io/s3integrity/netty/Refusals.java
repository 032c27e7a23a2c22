package io.s3integrity.netty;

import io.netty.channel.ChannelHandlerContext;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.netty.Conversation.Exchange;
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
final class Refusals {
  /**
   * A failed request.
   *
   * @param reachedHost whether later handlers got its head
   */
  private record Refusal(Exchange exchange, Throwable cause, boolean reachedHost) {}

  private final ChannelHandlerContext ctx;
  private final Settings settings;
  private final Neighbours neighbours;
  private final Conversation conversation;
  private final Inbox inbox;
  private final Outlet outlet;
  private final Responses responses;

  /** A refusal that waits ends the connection, so there is at most one. */
  private @Nullable Refusal waiting;

  Refusals(
      ChannelHandlerContext ctx,
      Settings settings,
      Neighbours neighbours,
      Conversation conversation,
      Inbox inbox,
      Outlet outlet,
      Responses responses) {
    this.ctx = ctx;
    this.settings = settings;
    this.neighbours = neighbours;
    this.conversation = conversation;
    this.inbox = inbox;
    this.outlet = outlet;
    this.responses = responses;
  }

  /** Any cause but an {@link IntegrityException} is the server's fault, and gives a 500. */
  void refuse(Exchange exchange, Throwable cause, boolean reachedHost) {
    // A host that answers an exception does so for the oldest open request.
    boolean waits = !(cause instanceof IntegrityException) || !neighbours.isNextToHost();
    // A host that knows nothing of our event would join these bytes to the next request's.
    boolean mustBeCutOff = reachedHost && settings.admission().asSent();
    conversation.refuse(
        exchange, waits || mustBeCutOff || !neighbours.isNextToCodec() || responses.isBackedUp());
    outlet.forget();
    var refusal = new Refusal(exchange, cause, reachedHost);
    if (waits) {
      waiting = refusal;
      tellIfDue();
      if (isWaiting()) {
        outlet.whenDelivered(() -> inbox.runLater(this::tellIfDue));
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
      inbox.runLater(this::tellIfDue);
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
    if (refusal != null && !neighbours.isNextToHost() && couldOvertake(refusal.exchange())) {
      ending.accept(() -> tell(refusal));
      return;
    }
    if (refusal != null) {
      tell(refusal);
    }
    ending.accept(() -> {});
  }

  private boolean couldOvertake(Exchange exchange) {
    return conversation.followsUnanswered(exchange) || outlet.holdsAnEnd();
  }

  private void tell(Refusal refusal) {
    Exchange exchange = refusal.exchange();
    boolean isClients = refusal.cause() instanceof IntegrityException;
    boolean hostAnswers =
        isClients
            && settings.hostAnswersFailures()
            && (refusal.reachedHost() || !neighbours.hasCompressorAfter());
    var failure =
        new UploadFailure(
            exchange.head,
            IntegrityException.answerTo(refusal.cause()),
            hostAnswers && conversation.needsAnswer(exchange));
    // First, so that what was staged is gone by the time the client hears of it.
    if (isClients || refusal.reachedHost()) {
      ctx.fireUserEventTriggered(failure);
    }
    if (!isClients) {
      ctx.fireExceptionCaught(refusal.cause());
    }
    if (!hostAnswers && conversation.needsAnswer(exchange)) {
      responses.send(exchange, failure.toResponse());
    }
  }
}

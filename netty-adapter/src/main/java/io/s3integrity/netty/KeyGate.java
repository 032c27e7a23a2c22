package io.s3integrity.netty;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.HttpRequest;
import io.s3integrity.auth.VerifiedSignature;
import io.s3integrity.netty.Authentication.Attempt;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a head in the {@link Inbox} until its key has been looked up. To the rest of the handler
 * that is as if the request had arrived later.
 */
final class KeyGate {
  private final ChannelHandlerContext ctx;
  private final Optional<Authentication> authentication;
  private final Conversation conversation;
  private final Inbox inbox;
  private final Runnable afterWait;

  private @Nullable Attempt attempt;
  private boolean waiting;
  private boolean stoppedAutoRead;

  /** Runs {@code afterWait} once the messages that had to wait have been read. */
  KeyGate(
      ChannelHandlerContext ctx,
      Settings settings,
      Conversation conversation,
      Inbox inbox,
      Runnable afterWait) {
    this.ctx = ctx;
    this.authentication = settings.authentication();
    this.conversation = conversation;
    this.inbox = inbox;
    this.afterWait = afterWait;
  }

  /** Tells whether a head can be decided now, and asks for its key the first time. */
  boolean admits(HttpRequest head) {
    boolean willBeDecided = conversation.takesRequests() && head.decoderResult().isSuccess();
    if (authentication.isPresent() && willBeDecided && !hasBegun(head)) {
      attempt = authentication.get().begin(head);
      waiting = !attempt.key.isDone();
      if (waiting) {
        // The handler's own executor may be one that runs a task on the thread that gives it.
        var unused =
            attempt.key.whenCompleteAsync(
                (key, failure) -> inbox.runLater(this::open), ctx.channel().eventLoop());
      }
    }
    return !waiting;
  }

  /** Returns who signed a head that was admitted, or empty if nobody had to. */
  Optional<VerifiedSignature> verify(HttpRequest head) throws Throwable {
    if (authentication.isEmpty()) {
      return Optional.empty();
    }
    Attempt begun = hasBegun(head) ? attempt : null;
    attempt = null;
    return Objects.requireNonNull(begun, "The head was not admitted").finish();
  }

  boolean isWaiting() {
    return waiting;
  }

  /** With autoRead on, a channel reads whether or not it is asked to. */
  void stopReading() {
    if (ctx.channel().config().isAutoRead()) {
      stoppedAutoRead = true;
      ctx.channel().config().setAutoRead(false);
    }
  }

  /** The channel has closed, or is no longer ours. */
  void cancel() {
    waiting = false;
  }

  @SuppressWarnings("ReferenceEquality") // Two requests may well be equal.
  private boolean hasBegun(HttpRequest head) {
    return attempt != null && attempt.head == head;
  }

  private void open() {
    if (!waiting) {
      return;
    }
    waiting = false;
    // Before the host gets the messages, which may make it turn autoRead off itself.
    if (stoppedAutoRead && !conversation.isStalled()) {
      ctx.channel().config().setAutoRead(true);
    }
    stoppedAutoRead = false;
    inbox.run(afterWait);
  }
}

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
    if (!conversation.takesRequests() || head.decoderResult().isFailure()) {
      // The head will be dropped, and what follows it may have to be drained.
      open();
    } else if (authentication.isPresent() && !hasBegun(head)) {
      Attempt begun = authentication.get().begin(head);
      attempt = begun;
      waiting = !begun.key.isDone();
      if (waiting) {
        // The handler's own executor may be one that runs a task on the thread that gives it.
        var unused =
            begun.key.whenCompleteAsync(
                (key, failure) -> inbox.runLater(this::openIfKeyCame), ctx.channel().eventLoop());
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

  /** The channel has closed, or is no longer ours. */
  void cancel() {
    waiting = false;
  }

  @SuppressWarnings("ReferenceEquality") // Two requests may well be equal.
  private boolean hasBegun(HttpRequest head) {
    return attempt != null && attempt.head == head;
  }

  private void openIfKeyCame() {
    if (attempt != null && attempt.key.isDone()) {
      open();
    }
  }

  private void open() {
    if (waiting) {
      waiting = false;
      inbox.run(afterWait);
    }
  }
}

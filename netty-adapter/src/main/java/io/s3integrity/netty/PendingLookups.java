package io.s3integrity.netty;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpRequest;
import io.s3integrity.call.PendingForm;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.UploadRequest;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a head in the {@link InboundQueue} until the host has looked up its key and, for a part,
 * its upload. To the rest of the handler that is as if the request had arrived later. A form has
 * its credentials in its body, so there it is the content that ends the fields which is kept.
 */
final class PendingLookups {
  private record Attempt(HttpRequest head, CompletableFuture<HeadAdmission.LastStep> answer) {}

  private final ChannelHandlerContext ctx;
  private final HeadAdmission admission;
  private final ConnectionStates states;
  private final InboundQueue inbound;
  private final Runnable afterWait;

  private @Nullable Attempt attempt;
  private @Nullable FormStart form;
  private boolean waiting;

  /** Runs {@code afterWait} once the messages that had to wait have been read. */
  PendingLookups(
      ChannelHandlerContext ctx,
      HandlerSettings settings,
      ConnectionStates states,
      InboundQueue inbound,
      Runnable afterWait) {
    this.ctx = ctx;
    this.admission = settings.admission();
    this.states = states;
    this.inbound = inbound;
    this.afterWait = afterWait;
  }

  /** Tells whether a head can be decided now, and starts its lookups the first time. */
  boolean admits(HttpRequest head) {
    if (!states.takesRequests() || head.decoderResult().isFailure()) {
      // The head will be dropped, and what follows it may have to be drained.
      open();
    } else if (!hasBegun(head)) {
      begin(head);
    }
    return !waiting;
  }

  /** Tells whether a content can be read now, and takes any of a form's fields out of it. */
  boolean admits(HttpContent content) {
    if (states.request() != ConnectionStates.Request.CHECKING) {
      form = null;
      open();
    } else {
      takeFields(content);
    }
    return !waiting;
  }

  /** Tells whether the head that was admitted last is a form's. */
  boolean isOfForm() {
    return form != null;
  }

  /** Tells whether that form's fields have ended, and it is still to be decided. */
  boolean hasReadFields() {
    return form != null && attempt != null;
  }

  private void begin(HttpRequest head) {
    attempt = null;
    form = null;
    try {
      Optional<PendingForm> pending = admission.beginForm(head);
      if (pending.isEmpty()) {
        await(head, admission.begin(ctx, head));
        return;
      }
      form = new FormStart(head, pending.get());
    } catch (IntegrityException e) {
      await(head, CompletableFuture.failedFuture(e));
    }
    if (head instanceof HttpContent whole) {
      takeFields(whole);
    }
  }

  private void takeFields(HttpContent content) {
    FormStart reading = form;
    if (reading != null && attempt == null) {
      reading.take(content).ifPresent(answer -> await(reading.head(), answer));
    }
  }

  private void await(HttpRequest head, CompletableFuture<HeadAdmission.LastStep> answer) {
    attempt = new Attempt(head, answer);
    waiting = !answer.isDone();
    if (waiting) {
      // The handler's own executor may be one that runs a task on the thread that gives it.
      var unused =
          answer.whenCompleteAsync(
              (step, failure) -> inbound.runLater(this::openIfAnswered), ctx.channel().eventLoop());
    }
  }

  /** Returns what a head that was admitted declares, or empty if its body is to go unchecked. */
  Optional<UploadRequest> decide(HttpRequest head) throws Throwable {
    Attempt begun =
        Objects.requireNonNull(hasBegun(head) ? attempt : null, "The head was not admitted");
    attempt = null;
    form = null;
    HeadAdmission.LastStep step;
    try {
      step = begun.answer().join();
    } catch (CompletionException e) {
      throw Objects.requireNonNullElse(e.getCause(), e);
    }
    return step.take();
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
    return attempt != null && attempt.head() == head;
  }

  private void openIfAnswered() {
    if (attempt != null && attempt.answer().isDone()) {
      open();
    }
  }

  private void open() {
    if (waiting) {
      waiting = false;
      inbound.run(afterWait);
    }
  }
}

package io.s3integrity.netty;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.ScheduledFuture;
import io.s3integrity.netty.Conversation.Phase;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Does to the channel what each phase of a connection's end calls for. Closing while the client is
 * still sending would reset the connection, and the client would lose the response; so its bytes
 * are discarded for a bounded while (RFC 9112 9.6).
 */
@SuppressWarnings("FutureReturnValueIgnored") // The deadline closes the channel in any case.
final class Drain {
  private final ChannelHandlerContext ctx;
  private final Settings settings;
  private final Conversation conversation;
  private final Inbox inbox;
  private final Outlet outlet;

  private Phase actedOn = Phase.OPEN;
  private long discarded;
  private @Nullable ScheduledFuture<?> deadline;
  private @Nullable LastHttpContent heldBack;

  Drain(
      ChannelHandlerContext ctx,
      Settings settings,
      Conversation conversation,
      Inbox inbox,
      Outlet outlet) {
    this.ctx = ctx;
    this.settings = settings;
    this.conversation = conversation;
    this.inbox = inbox;
    this.outlet = outlet;
  }

  void count(HttpContent content) {
    if (conversation.isStalled()) {
      // The host has turned it on again.
      stopReading();
    } else if (conversation.isDraining()) {
      discarded += content.content().readableBytes();
      if (discarded > settings.maxDrainBytes()) {
        conversation.reachDrainLimit();
      }
    }
  }

  /** Keeps the empty end of the last response until the connection closes. */
  void holdBack(LastHttpContent end) {
    heldBack = end;
  }

  void settle() {
    Phase phase = conversation.advance();
    if (phase == actedOn) {
      return;
    }
    actedOn = phase;
    switch (phase) {
      case OPEN, ENDING -> {}
      case DRAINING -> start();
      case LINGERING -> {
        start();
        endOutput();
      }
      case STALLED -> stopReading();
      case CLOSING -> close();
    }
  }

  /** The channel has closed, or is no longer ours to close. */
  void cancel() {
    actedOn = Phase.CLOSING;
    if (deadline != null) {
      deadline.cancel(false);
    }
  }

  private void start() {
    if (deadline == null) {
      // The handler's own executor may be one that cannot schedule.
      deadline =
          ctx.channel()
              .eventLoop()
              .schedule(
                  () -> inbox.update(conversation::reachDrainLimit),
                  TimeUnit.MILLISECONDS.convert(settings.maxDrainTime()),
                  TimeUnit.MILLISECONDS);
      outlet.read();
    }
  }

  private void stopReading() {
    ctx.channel().config().setAutoRead(false);
  }

  private void endOutput() {
    if (Http2.isStream(ctx.channel())) {
      // A stream can be ended without harm to its response.
      inbox.update(conversation::close);
    } else if (heldBack == null) {
      SslHandler tls = ctx.pipeline().get(SslHandler.class);
      if (tls == null) {
        shutOutput();
      } else {
        tls.closeOutbound().addListener(closeNotifySent -> shutOutput());
      }
    }
  }

  private void shutOutput() {
    if (ctx.channel() instanceof DuplexChannel socket) {
      socket.shutdownOutput();
    }
  }

  private void close() {
    cancel();
    if (heldBack != null) {
      ctx.writeAndFlush(heldBack);
    }
    if (Http2.isStream(ctx.channel())
        && conversation.hasFlushedLastResponse()
        && !conversation.isInputOver()) {
      ctx.writeAndFlush(Http2.stopSending());
    }
    ctx.close();
  }
}

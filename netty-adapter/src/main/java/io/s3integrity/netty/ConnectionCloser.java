package io.s3integrity.netty;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.ScheduledFuture;
import io.s3integrity.netty.ConnectionStates.Phase;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Does to the channel what each phase of a connection's end calls for. Closing while the client is
 * still sending would reset the connection, and the client would lose the response; so its bytes
 * are discarded for a bounded while (RFC 9112 9.6).
 */
@SuppressWarnings("FutureReturnValueIgnored") // The deadline closes the channel in any case.
final class ConnectionCloser {
  private final ChannelHandlerContext ctx;
  private final HandlerSettings settings;
  private final ConnectionStates states;
  private final InboundQueue inbound;
  private final InboundForwarder forwarder;

  private Phase actedOn = Phase.OPEN;
  private long discarded;
  private @Nullable ScheduledFuture<?> deadline;
  private @Nullable LastHttpContent heldBack;

  ConnectionCloser(
      ChannelHandlerContext ctx,
      HandlerSettings settings,
      ConnectionStates states,
      InboundQueue inbound,
      InboundForwarder forwarder) {
    this.ctx = ctx;
    this.settings = settings;
    this.states = states;
    this.inbound = inbound;
    this.forwarder = forwarder;
  }

  void count(HttpContent content) {
    if (states.isStalled()) {
      // The host has turned it on again.
      stopReading();
    } else if (states.isDraining()) {
      discarded += content.content().readableBytes();
      if (discarded > settings.maxDrainBytes()) {
        states.reachDrainLimit();
      }
    }
  }

  /** Keeps the empty end of the last response until the connection closes. */
  void holdBack(LastHttpContent end) {
    heldBack = end;
  }

  void settle() {
    Phase phase = states.advance();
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
                  () -> inbound.update(states::reachDrainLimit),
                  TimeUnit.MILLISECONDS.convert(settings.maxDrainTime()),
                  TimeUnit.MILLISECONDS);
      forwarder.read();
    }
  }

  private void stopReading() {
    ctx.channel().config().setAutoRead(false);
  }

  private void endOutput() {
    if (Http2.isStream(ctx.channel())) {
      // A stream can be ended without harm to its response.
      inbound.update(states::close);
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
    if (Http2.isStream(ctx.channel()) && states.hasFlushedLastResponse() && !states.isInputOver()) {
      ctx.writeAndFlush(Http2.stopSending());
    }
    ctx.close();
  }
}

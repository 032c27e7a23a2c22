package io.s3integrity.netty;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.http.HttpContent;
import io.netty.util.concurrent.ScheduledFuture;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Ends a connection whose client may still be sending. Closing at once would reset it, and the
 * client would lose the response; so its bytes are discarded for a bounded while (RFC 9112 9.6).
 */
final class Drain {
  private final ChannelHandlerContext ctx;
  private final Duration maxTime;
  private long bytesLeft;
  private boolean active;
  private boolean inputEnded;
  private @Nullable ScheduledFuture<?> deadline;

  Drain(ChannelHandlerContext ctx, long maxBytes, Duration maxTime) {
    this.ctx = ctx;
    this.bytesLeft = maxBytes;
    this.maxTime = maxTime;
  }

  /** From now on nothing more is passed on. */
  void start() {
    active = true;
    Reads.request(ctx);
  }

  boolean isActive() {
    return active;
  }

  void count(HttpContent content) {
    bytesLeft -= content.content().readableBytes();
    inputEnded |= Exchange.endsBody(content);
    closeIfDone();
  }

  void inputEnded() {
    inputEnded = true;
    closeIfDone();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The deadline closes the channel in any case.
  void lastResponseSent(boolean requestEnded) {
    inputEnded |= requestEnded;
    cancel();
    deadline =
        ctx.executor().schedule(() -> ctx.close(), maxTime.toMillis(), TimeUnit.MILLISECONDS);
    if (!closeIfDone() && ctx.channel() instanceof DuplexChannel socket) {
      socket.shutdownOutput();
    }
  }

  void cancel() {
    if (deadline != null) {
      deadline.cancel(false);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
  private boolean closeIfDone() {
    boolean done = deadline != null && (inputEnded || bytesLeft < 0 || !ctx.channel().isActive());
    if (done) {
      cancel();
      ctx.close();
    }
    return done;
  }
}

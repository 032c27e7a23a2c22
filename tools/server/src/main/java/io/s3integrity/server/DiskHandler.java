package io.s3integrity.server;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.timeout.IdleStateEvent;
import io.s3integrity.netty.UploadFailure;
import java.io.IOException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;

/** Hands a connection's messages to its own thread in order, and stops reading while that lags. */
final class DiskHandler extends ChannelInboundHandlerAdapter {
  private static final int MAX_BACKLOG = 256 * 1024;

  /** What a message counts besides its bytes, so that tiny ones fill the backlog too. */
  private static final int MESSAGE_WEIGHT = 256;

  private final Session session;
  private final ExecutorService disk =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "disk"));
  private final AtomicLong backlog = new AtomicLong();

  DiskHandler(Session session) {
    this.session = session;
  }

  @Override
  public void channelRead(ChannelHandlerContext ctx, Object message) {
    if (message instanceof HttpRequest head) {
      submit(ctx, 0, () -> session.begin(head));
    } else if (message instanceof HttpContent content) {
      submit(ctx, content.content().readableBytes(), () -> session.receive(content));
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
    if (event instanceof UploadFailure failure) {
      submit(ctx, 0, () -> session.refuse(failure));
    } else if (event instanceof IdleStateEvent && backlog.get() == 0) {
      submit(ctx, 0, session::timeOut);
    } else if (event instanceof ChannelInputShutdownEvent) {
      submit(ctx, 0, session::close);
    }
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
  public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
    // An IOException here is a client that went away.
    if (!(cause instanceof IOException)) {
      Session.log(cause);
    }
    ctx.close();
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext ctx) {
    disk.execute(session::close);
    disk.shutdown();
  }

  private void submit(ChannelHandlerContext ctx, long bytes, Runnable task) {
    long weight = bytes + MESSAGE_WEIGHT;
    if (backlog.addAndGet(weight) > MAX_BACKLOG) {
      ctx.channel().config().setAutoRead(false);
    }
    disk.execute(
        () -> {
          try {
            task.run();
          } finally {
            if (backlog.addAndGet(-weight) == 0 && !ctx.channel().config().isAutoRead()) {
              ctx.executor().execute(() -> ctx.channel().config().setAutoRead(true));
            }
          }
        });
  }
}

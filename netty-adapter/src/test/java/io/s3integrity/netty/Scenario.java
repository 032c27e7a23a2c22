package io.s3integrity.netty;

import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.flow.FlowControlHandler;
import io.netty.util.ReferenceCountUtil;
import io.s3integrity.testing.Bytes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/** A pipeline, a way of reading, and an order in which the network and the host take turns. */
record Scenario(
    Reading reading, boolean flowControlBefore, boolean flowControlAfter, int maxPiece, long seed) {
  enum Reading {
    AUTO,
    TOGGLED,
    INSIDE_CHANNEL_READ,
    LATER,
    INSIDE_OR_LATER
  }

  static Arbitrary<Scenario> all() {
    return Combinators.combine(
            Arbitraries.of(Reading.class),
            Arbitraries.of(false, true),
            Arbitraries.of(false, true),
            Arbitraries.of(100_000, 200, 20, 1),
            Arbitraries.longs())
        .as(Scenario::new);
  }

  /** One run, on a channel that like a socket gives bytes only when it is asked to read. */
  final class Run implements AutoCloseable {
    final EmbeddedChannel channel = new EmbeddedChannel();
    private final Random random = new Random(seed);
    private final Queue<Runnable> later = new ArrayDeque<>();
    private boolean socketWasAsked;

    /** A host that reads as the scenario says. */
    abstract class Reader extends ChannelInboundHandlerAdapter {
      private boolean awaitsMessage;

      abstract void take(ChannelHandlerContext ctx, Object message);

      @Override
      public void channelRead(ChannelHandlerContext ctx, Object message) {
        awaitsMessage = false;
        take(ctx, message);
        ReferenceCountUtil.release(message);
        switch (reading) {
          case AUTO -> {}
          case TOGGLED -> {
            if (random.nextBoolean()) {
              channel.config().setAutoRead(false);
              later(() -> channel.config().setAutoRead(true));
            }
          }
          case INSIDE_CHANNEL_READ -> ask(ctx);
          case LATER -> later(() -> ask(ctx));
          case INSIDE_OR_LATER -> nowOrLater(random.nextBoolean(), () -> ask(ctx));
        }
      }

      @Override
      public void channelReadComplete(ChannelHandlerContext ctx) {
        // A FlowControlHandler forgets a read that the cycle did not satisfy.
        if (flowControlAfter && awaitsMessage) {
          later(() -> ask(ctx));
        }
      }

      private void ask(ChannelHandlerContext ctx) {
        awaitsMessage = true;
        ctx.read();
      }
    }

    void later(Runnable task) {
      later.add(task);
    }

    void nowOrLater(boolean now, Runnable task) {
      if (now) {
        task.run();
      } else {
        later(task);
      }
    }

    void assemble(ChannelHandler codec, ChannelHandler handler, Reader host) {
      List<ChannelHandler> handlers = new ArrayList<>();
      handlers.add(
          new ChannelOutboundHandlerAdapter() {
            @Override
            public void read(ChannelHandlerContext ctx) {
              socketWasAsked = true;
            }
          });
      handlers.add(codec);
      if (flowControlBefore) {
        handlers.add(new FlowControlHandler());
      }
      handlers.add(handler);
      if (flowControlAfter) {
        handlers.add(new FlowControlHandler());
      }
      handlers.add(host);
      channel.config().setAutoRead(reading == Reading.AUTO || reading == Reading.TOGGLED);
      handlers.forEach(channel.pipeline()::addLast);
      later(() -> host.ask(channel.pipeline().context(host)));
    }

    /** Runs until nobody has anything left to do. */
    void receive(String text) {
      byte[] bytes = Bytes.wire(text);
      for (int sent = 0; channel.isOpen(); channel.runPendingTasks()) {
        boolean canSend = sent < bytes.length && (socketWasAsked || channel.config().isAutoRead());
        if (canSend && (later.isEmpty() || random.nextBoolean())) {
          int end = Math.min(bytes.length, sent + 1 + random.nextInt(maxPiece));
          socketWasAsked = false;
          channel.writeInbound(
              channel.alloc().buffer().writeBytes(Arrays.copyOfRange(bytes, sent, end)));
          sent = end;
        } else if (!later.isEmpty()) {
          later.remove().run();
        } else {
          return;
        }
      }
    }

    @Override
    public void close() {
      channel.finishAndReleaseAll();
    }
  }
}

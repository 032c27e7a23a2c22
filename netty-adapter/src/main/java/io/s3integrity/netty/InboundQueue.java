package io.s3integrity.netty;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.ChannelInputShutdownReadComplete;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.util.ReferenceCountUtil;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The one queue through which a handler takes its input. Passing a message on can bring the next
 * one in before the call returns, as when the host asks a {@code FlowControlHandler} to read. That
 * message waits here until the one before it is done.
 *
 * <p>A message that the reader is not ready for is parked, with all input after it. Other tasks and
 * events go on meanwhile, since earlier requests are still being answered.
 */
final class InboundQueue {
  /** What the input is for. None of these is called while another is running. */
  interface Reader {
    /** Takes a message, which it has to retain in order to keep. */
    void read(Object message);

    /** Asked again after each later message or task, for as long as it says no. */
    default boolean isReadyFor(Object message) {
      return true;
    }

    /** More is parked than a head and one content, which is all of a request without a body. */
    default void backedUp() {}

    boolean isInBody();

    /** The peer has closed its side, and what it sent of the current body has been read. */
    void inputEnded();

    /** Acts on whatever has changed. Called after each message or task. */
    default void settle() {}
  }

  private record Task(Runnable action, boolean followsInput) {}

  private final ChannelHandlerContext ctx;
  private final PipelineGuarantees guarantees;
  private final Reader reader;
  private final Queue<Object> waiting = new ArrayDeque<>(2);
  private final Queue<Object> parked = new ArrayDeque<>(2);
  private int messages;
  private boolean busy;
  private boolean inputEnded;

  InboundQueue(ChannelHandlerContext ctx, PipelineGuarantees guarantees, Reader reader) {
    this.ctx = ctx;
    this.guarantees = guarantees;
    this.reader = reader;
  }

  void add(Object message) {
    messages++;
    enqueue(message);
  }

  boolean hasParked() {
    return !parked.isEmpty();
  }

  /** Runs an action in its turn among the messages. */
  void run(Runnable action) {
    enqueue(new Task(action, false));
  }

  /** Runs an action that calls the host, and so must not run inside a call of the host's. */
  void runLater(Runnable action) {
    ctx.executor().execute(() -> run(action));
  }

  /** From any thread, makes a change of state that does no I/O, and has the reader act on it. */
  void update(Runnable change) {
    if (ctx.executor().inEventLoop()) {
      change.run();
      run(() -> {});
    } else {
      runLater(change);
    }
  }

  /** Passes a user event on in its turn. */
  void addEvent(Object event) {
    Runnable passOn = () -> ctx.fireUserEventTriggered(event);
    if (event instanceof ChannelInputShutdownEvent) {
      endInput(passOn);
    } else {
      enqueue(new Task(passOn, event instanceof ChannelInputShutdownReadComplete));
    }
  }

  private void endInput(Runnable then) {
    Runnable end =
        () -> {
          inputEnded = true;
          // The event overtakes what a FlowControlHandler holds.
          if (messages == 0 && reader.isInBody() && guarantees.hasFlowControlBefore()) {
            ctx.read();
          }
          if (messages > 0) {
            endInput(then);
          } else {
            reader.inputEnded();
            then.run();
          }
        };
    enqueue(new Task(end, true));
  }

  /** Gives away the messages that are waiting, for a handler that will not read them. */
  void empty(Consumer<Object> taker) {
    for (Object next; (next = (hasParked() ? parked : waiting).poll()) != null; ) {
      if (next instanceof Task task) {
        task.action().run();
      } else {
        messages--;
        taker.accept(next);
      }
    }
  }

  private void enqueue(Object messageOrTask) {
    waiting.add(messageOrTask);
    if (busy) {
      return;
    }
    busy = true;
    try {
      for (Object next; (next = takeNext()) != null; ) {
        if (next instanceof Task task) {
          task.action().run();
        } else {
          read(next);
        }
        reader.settle();
      }
    } finally {
      busy = false;
    }
    if (parked.size() > 2) {
      reader.backedUp();
    }
  }

  private @Nullable Object takeNext() {
    while (!hasParked() || !reader.isReadyFor(parked.element())) {
      Object next = waiting.poll();
      if (next == null || (next instanceof Task task && !task.followsInput())) {
        return next;
      }
      if (!hasParked() && reader.isReadyFor(next)) {
        return next;
      }
      parked.add(next);
    }
    return parked.remove();
  }

  private void read(Object message) {
    messages--;
    try {
      reader.read(message);
    } finally {
      ReferenceCountUtil.release(message);
    }
    boolean beganLate = inputEnded && message instanceof HttpMessage && reader.isInBody();
    if (beganLate && guarantees.onlyFlowControlHoldsBefore()) {
      // No later event will say whether the rest of this body was ever sent.
      endInput(() -> {});
    }
  }
}

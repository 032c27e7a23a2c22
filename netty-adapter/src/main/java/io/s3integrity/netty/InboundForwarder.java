package io.s3integrity.netty;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.LastHttpContent;
import org.jspecify.annotations.Nullable;

/** Passes messages on to later handlers, and reads for them when they got nothing to react to. */
final class InboundForwarder {
  private final ChannelHandlerContext ctx;
  private final PipelineGuarantees guarantees;

  /** Whether anything went on in this read cycle. */
  private boolean passed;

  /** Whether the latest message that came in has given nothing. */
  private boolean swallowed;

  /** Whether a read was asked for since the latest message went on. */
  private boolean asked;

  /** Whether a read was asked for while input was parked, and has not been made. */
  private boolean owesRead;

  private @Nullable BodyEnd latestEnd;
  private @Nullable BodyEnd latestVerified;

  InboundForwarder(ChannelHandlerContext ctx, PipelineGuarantees guarantees) {
    this.ctx = ctx;
    this.guarantees = guarantees;
  }

  void messageArrived() {
    swallowed = true;
  }

  /**
   * Passes a message on, and the ownership of it.
   *
   * @param pipelined whether the host may not be done with the request or response before this one
   */
  void passOn(Object message, boolean pipelined) {
    passed = true;
    swallowed = false;
    asked = false;
    if (!(message instanceof LastHttpContent)) {
      ctx.fireChannelRead(message);
      return;
    }
    boolean hostMayBeBehind =
        pipelined && latestEnd != null && !latestEnd.wasSeen() && guarantees.mayHoldAfter();
    if (message instanceof BodyEnd.Carrier verified) {
      latestEnd = verified.end();
      latestVerified = latestEnd;
    } else {
      latestEnd = BodyEnd.unchecked();
    }
    (hostMayBeBehind ? BodyEnd.unchecked() : latestEnd)
        .during(ctx.channel(), () -> ctx.fireChannelRead(message));
  }

  /** Tells whether a later handler may still hold the end of a good body back from the host. */
  boolean holdsAnEnd() {
    return latestVerified != null && !latestVerified.wasDelivered() && guarantees.mayHoldAfter();
  }

  /** Runs an action, on any thread, once the host has the good bodies that went on so far. */
  void whenDelivered(Runnable action) {
    if (latestVerified != null) {
      latestVerified.whenDelivered(action);
    }
  }

  /** A later handler asks to read. A FlowControlHandler does so only once it holds nothing. */
  void readRequested() {
    asked = !isAutoRead();
    if (latestVerified != null
        && !latestVerified.wasDelivered()
        && guarantees.onlyFlowControlHoldsAfter()) {
      latestVerified.markDelivered();
    }
  }

  /** Later handlers have dropped what they got, so they cannot be counted on to ask for more. */
  void forget() {
    passed = false;
    swallowed = true;
  }

  /**
   * With autoRead on, a socket reads without being asked again. Turning that off stops it, and the
   * read that turning it on asks for is put off like any other. So the setting stays the host's.
   */
  void stopReading() {
    if (isAutoRead()) {
      owesRead = true;
      ctx.channel().config().setAutoRead(false).setAutoRead(true);
    }
  }

  /** Epoll fails a read after the end of input. A FlowControlHandler may still have messages. */
  void inputEnded() {
    owesRead = owesRead && !isAutoRead() && guarantees.hasFlowControlBefore();
  }

  /** Makes a read at the end of the first cycle that may read. */
  void readLater() {
    owesRead = true;
  }

  /**
   * Ends a read cycle whose input is parked, which counts only if something went on before that.
   */
  void readParked() {
    // A FlowControlHandler would forget the read that the parked input is to answer.
    if (passed && !guarantees.hasFlowControlAfter()) {
      readComplete(false);
    }
  }

  /** Ends a read cycle. */
  void readComplete(boolean mayRead) {
    boolean starved = mayRead && !isAutoRead() && isStarved();
    // A FlowControlHandler takes the end of a cycle for the answer to the read that it waits for.
    boolean hidden = starved && !passed && guarantees.hasFlowControlAfter();
    passed = false;
    swallowed = false;
    asked &= !starved;
    boolean repays = mayRead && owesRead && !starved;
    owesRead &= !mayRead;
    if (!hidden) {
      ctx.fireChannelReadComplete();
    }
    if (starved && !asked) {
      read();
    } else if (repays) {
      ctx.read();
    }
  }

  void read() {
    if (!isAutoRead()) {
      asked = true;
      ctx.read();
    }
  }

  /** A cycle without a message is no reason to read: a handler before us may be holding back. */
  private boolean isStarved() {
    if (swallowed) {
      return asked || !passed;
    }
    return asked
        && (guarantees.hasFlowControlBefore() || (!passed && guarantees.hasFlowControlAfter()))
        && guarantees.isNextToCodec();
  }

  private boolean isAutoRead() {
    return ctx.channel().config().isAutoRead();
  }
}

package io.s3integrity.netty;

import io.netty.channel.ChannelHandlerContext;
import io.netty.util.concurrent.FastThreadLocal;
import io.netty.util.concurrent.SingleThreadEventExecutor;
import io.s3integrity.hash.Md5Lanes;
import io.s3integrity.verify.Hashing;
import java.time.Duration;

/** The options of an {@link IntegrityHandler}. */
record Settings(
    PolicySource policies,
    boolean hostAnswersFailures,
    boolean hostSendsContinue,
    boolean md5Lanes,
    long maxDrainBytes,
    Duration maxDrainTime) {
  private static final FastThreadLocal<Hashing> LANES =
      new FastThreadLocal<>() {
        @Override
        protected Hashing initialValue() {
          return Hashing.inLanes(Md5Lanes.create());
        }
      };

  /** Returns the way to hash on the current thread. Lanes need a handler that stays on it. */
  Hashing hashing(ChannelHandlerContext ctx) {
    boolean inLanes =
        md5Lanes
            && (ctx.executor() instanceof SingleThreadEventExecutor
                || ctx.executor().equals(ctx.channel().eventLoop()));
    return inLanes ? LANES.get() : Hashing.inline();
  }
}

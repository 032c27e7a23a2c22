package io.s3integrity.netty;

import io.netty.util.concurrent.FastThreadLocal;
import io.s3integrity.hash.Md5Lanes;
import io.s3integrity.verify.Hashing;
import java.time.Duration;

/** The options of an {@link IntegrityHandler}. */
record HandlerSettings(
    HeadAdmission admission,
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

  /** Returns the way to hash an upload that begins on this thread, wherever it goes on. */
  Hashing hashing() {
    return md5Lanes ? LANES.get() : Hashing.inline();
  }
}

package io.s3integrity.internal.lanes;

import io.s3integrity.internal.JdkDigests;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * The MD5 of a stream that begins while {@linkplain LowTrafficDetector traffic is low}. If it still
 * is at its first bytes, it uses the JDK's MD5, which is a little faster than ours but cannot hand
 * its state to the lanes.
 */
final class LowTrafficMd5 implements RunningMd5 {
  private final Md5Scheduler scheduler;
  private final ActiveStreamCounter.Member presence = new ActiveStreamCounter.Member();
  private final MessageDigest alone = DigestUtils.getMd5Digest();
  private @Nullable RunningMd5 inLanes;
  private boolean hasBegun;

  LowTrafficMd5(Md5Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  @Override
  public void update(ByteBuffer bytes) {
    if (inLanes == null) {
      boolean isLow = scheduler.countOutsider(presence, bytes.remaining());
      if (isLow || hasBegun) {
        hasBegun = true;
        JdkDigests.update(alone, bytes);
        return;
      }
      scheduler.removeOutsider(presence);
      inLanes = new Md5Stream(scheduler);
    }
    inLanes.update(bytes);
  }

  @Override
  public byte[] digest() {
    if (inLanes != null) {
      return inLanes.digest();
    }
    scheduler.removeOutsider(presence);
    return JdkDigests.digestSoFar(alone);
  }
}

package io.s3integrity.hash;

import java.nio.ByteBuffer;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * The MD5 of a stream that begins in a {@link QuietSpell}. If that still holds at its first bytes,
 * it uses the JDK's MD5, which is a little faster than ours but cannot hand its state to the lanes.
 */
final class LoneMd5 implements Hasher {
  private final Md5Scheduler scheduler;
  private final Crowd.Member presence = new Crowd.Member();
  private final Hasher alone = Hasher.of(DigestUtils.getMd5Digest());
  private @Nullable Hasher inLanes;
  private boolean hasBegun;

  LoneMd5(Md5Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  @Override
  public void update(ByteBuffer bytes) {
    if (inLanes == null) {
      boolean isQuiet = scheduler.countOutsider(presence, bytes.remaining());
      if (isQuiet || hasBegun) {
        hasBegun = true;
        alone.update(bytes);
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
    return alone.digest();
  }
}

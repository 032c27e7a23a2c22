package io.s3integrity.hash;

import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * Computes the MD5s of many streams together, one per lane of a vector register, on one thread. Not
 * thread-safe: an instance and all its hashers belong to one thread.
 *
 * <p>A hasher never waits for another. It copies its bytes into a backlog of at most 1 MiB, which
 * is hashed as soon as enough streams have one, when it is full, or when the digest is asked for. A
 * hasher that is abandoned needs no cleaning up.
 *
 * <p>Lanes need {@code --add-modules jdk.incubator.vector}, the C2 compiler, and AVX2 or better.
 * Without them the hashers are the JDK's own. The results are the same either way.
 */
public final class Md5Lanes {
  /** How this JVM computes MD5s for {@link Md5Lanes}. */
  public enum Status {
    /** In lanes. */
    IN_USE,
    /** One at a time for the second or so until a background thread has had the lanes compiled. */
    WARMING_UP,
    /** One at a time, because the JVM was started without {@code jdk.incubator.vector}. */
    NO_VECTOR_MODULE,
    /** One at a time, because this processor or compiler would make lanes slower. */
    NOT_FASTER
  }

  private final @Nullable Md5Scheduler scheduler;

  private Md5Lanes(@Nullable Md5Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  /** Returns lanes for one thread. */
  public static Md5Lanes create() {
    return new Md5Lanes(
        VectorSupport.newKernel()
            .map(kernel -> new Md5Scheduler(kernel, VectorSupport::isInUse))
            .orElse(null));
  }

  /**
   * Tells which way is in use. The first call, like that of {@link #create}, starts the warm-up.
   */
  public static Status status() {
    return VectorSupport.status();
  }

  /** Returns how many streams it takes to fill the lanes: 16, 8, or 1 where there are none. */
  public int width() {
    return scheduler == null ? 1 : scheduler.width();
  }

  /** Starts the MD5 of one stream. */
  public Hasher newHasher() {
    return scheduler == null ? Hasher.of(DigestUtils.getMd5Digest()) : new Md5Stream(scheduler);
  }
}

package io.s3integrity.hash;

import io.s3integrity.internal.lanes.Md5Scheduler;
import io.s3integrity.internal.lanes.RunningMd5;
import io.s3integrity.internal.lanes.VectorSupport;
import java.nio.ByteBuffer;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Computes the MD5s of many streams together, which saves CPU time on a server with many uploads at
 * once. Each stream takes one <i>lane</i> of a vector register. Thread-safe, though each hasher is
 * for one thread at a time. This hashes the body of an {@code UploadRequest} in the lanes that all
 * threads share:
 *
 * <pre>{@code
 * var body = upload.open(rawBody, Hashing.inLanes(Md5Lanes.shared()));
 * }</pre>
 *
 * <p>A hasher never waits for another's bytes. It copies its own into a backlog of at most 1 MiB,
 * which is hashed as soon as enough streams have one, when it is full, or when the digest is asked
 * for. The callers' threads do that work, each for several streams. With fewer than three streams
 * there is no backlog. A hasher that is abandoned needs no cleaning up, and an interrupt is left
 * for the caller to see.
 *
 * <p>Lanes need {@code --add-modules jdk.incubator.vector}, the C2 compiler, and an x86 with AVX2
 * or an ARM. Without them the hashers are the JDK's own. The results are the same either way.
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
    /**
     * One at a time, because lanes have proved no faster. If the compiler was only busy, one of the
     * further trials in the next ten minutes finds that out.
     */
    NOT_FASTER
  }

  private static final int MAX_BYTES = 16 << 20;
  private static final int MAX_SHARED_BYTES = 32 << 20;

  /** A holder, so that the warm-up starts only when lanes are asked for. */
  private static final class Shared {
    static final Md5Lanes LANES = new Md5Lanes(MAX_SHARED_BYTES);
  }

  private record InLanes(RunningMd5 md5) implements Hasher {
    @Override
    public void update(ByteBuffer bytes) {
      md5.update(bytes);
    }

    @Override
    public byte[] digest() {
      return md5.digest();
    }
  }

  private final Md5Scheduler scheduler;

  private Md5Lanes(int maxBytes) {
    int affordable = (int) Math.min(maxBytes, Runtime.getRuntime().maxMemory() / 8);
    scheduler = VectorSupport.newScheduler(affordable);
  }

  /**
   * Returns new lanes, for a thread that takes turns among many streams, as an event loop does.
   * They hold at most 16 MiB, or an eighth of the heap if that is less.
   */
  public static Md5Lanes create() {
    return new Md5Lanes(MAX_BYTES);
  }

  /**
   * Returns the lanes that all threads share, platform or virtual, for a server that takes each
   * request on a thread of its own. They hold at most 32 MiB, or an eighth of the heap if that is
   * less.
   */
  public static Md5Lanes shared() {
    return Shared.LANES;
  }

  /**
   * Tells which way is in use. The first call, like that of {@link #create}, starts the warm-up.
   */
  public static Status status() {
    return switch (VectorSupport.state()) {
      case IN_USE -> Status.IN_USE;
      case WARMING_UP -> Status.WARMING_UP;
      case NO_VECTOR_MODULE -> Status.NO_VECTOR_MODULE;
      case NOT_FASTER -> Status.NOT_FASTER;
    };
  }

  /** Returns how many streams it takes to fill the lanes: 32, 16, 8, or 1 where there are none. */
  public int width() {
    return hasLanes() ? scheduler.width() : 1;
  }

  /** Starts the MD5 of one stream. */
  public Hasher newHasher() {
    return hasLanes() ? new InLanes(scheduler.newHasher()) : Hasher.of(DigestUtils.getMd5Digest());
  }

  private static boolean hasLanes() {
    Status status = status();
    return status == Status.IN_USE || status == Status.WARMING_UP;
  }
}

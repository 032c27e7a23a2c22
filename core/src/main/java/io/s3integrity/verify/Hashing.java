package io.s3integrity.verify;

import static java.util.Objects.requireNonNull;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.hash.Hasher;
import io.s3integrity.hash.Md5Lanes;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Where the hashing of a payload runs. Every choice gives the same results and guarantees. */
public final class Hashing {
  private static final Hashing INLINE = new Hashing(null, null);
  private final @Nullable Md5Lanes lanes;
  private final @Nullable Executor executor;

  private Hashing(@Nullable Md5Lanes lanes, @Nullable Executor executor) {
    this.lanes = lanes;
    this.executor = executor;
  }

  /** Runs each algorithm in turn on the thread that moves the bytes. This is the default. */
  public static Hashing inline() {
    return INLINE;
  }

  /** Runs MD5 together with that of the other payloads in these lanes. */
  public static Hashing inLanes(Md5Lanes lanes) {
    return new Hashing(requireNonNull(lanes), null);
  }

  /**
   * Runs each SHA on the executor while the calling thread runs MD5, which suits one large stream.
   * Each takes up to 1 MiB of buffers once the payload is past 128 KiB. The caller can block
   * briefly, but never waits for a task that has not started.
   */
  public static Hashing sideBySide(Executor executor) {
    return new Hashing(null, requireNonNull(executor));
  }

  Hasher newHasher(ChecksumAlgorithm algorithm, Set<ChecksumAlgorithm> all) {
    if (lanes != null && algorithm == ChecksumAlgorithm.MD5) {
      return lanes.newHasher();
    }
    if (executor != null && algorithm.name().startsWith("SHA") && all.size() > 1) {
      return new ForkedHasher(algorithm.newHasher(), executor);
    }
    return algorithm.newHasher();
  }
}

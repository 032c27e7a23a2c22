package io.s3integrity.verify;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.hash.Hasher;
import java.util.Set;

/** Where the hashing of a payload runs. Every choice gives the same results. */
public final class Hashing {
  private static final Hashing INLINE = new Hashing();

  private Hashing() {}

  /** Runs each algorithm in turn on the thread that moves the bytes. This is the default. */
  public static Hashing inline() {
    return INLINE;
  }

  Hasher newHasher(ChecksumAlgorithm algorithm, Set<ChecksumAlgorithm> all) {
    return algorithm.newHasher();
  }
}

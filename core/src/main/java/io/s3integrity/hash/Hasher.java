package io.s3integrity.hash;

import java.nio.ByteBuffer;
import java.security.MessageDigest;

/** A hash in progress. Not thread-safe. */
public interface Hasher {
  /** Adapts a digest that can be cloned, as all of the JDK's can. */
  static Hasher of(MessageDigest digest) {
    return new DigestHasher(digest);
  }

  /** Hashes the remaining bytes of a heap or direct buffer and moves its position to its limit. */
  void update(ByteBuffer bytes);

  /** Returns the hash of the bytes so far, integers big-endian. More bytes may follow. */
  byte[] digest();
}

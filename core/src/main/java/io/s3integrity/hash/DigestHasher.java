package io.s3integrity.hash;

import io.s3integrity.internal.JdkDigests;
import java.nio.ByteBuffer;
import java.security.MessageDigest;

/** A JDK digest as a {@link Hasher}. */
record DigestHasher(MessageDigest state) implements Hasher {
  @Override
  public void update(ByteBuffer bytes) {
    JdkDigests.update(state, bytes);
  }

  @Override
  public byte[] digest() {
    return JdkDigests.digestSoFar(state);
  }
}

package io.s3integrity.hash;

import java.nio.ByteBuffer;
import java.security.MessageDigest;

/** A JDK digest as a {@link Hasher}. */
record DigestHasher(MessageDigest state) implements Hasher {
  @Override
  public void update(ByteBuffer bytes) {
    state.update(bytes);
  }

  @Override
  public byte[] digest() {
    try {
      return ((MessageDigest) state.clone()).digest();
    } catch (CloneNotSupportedException e) {
      throw new IllegalStateException(state.getProvider() + " cannot copy a digest", e);
    }
  }
}

package io.s3integrity.hash;

import io.s3integrity.internal.Scratch;
import java.nio.ByteBuffer;
import java.security.MessageDigest;

/** A JDK digest as a {@link Hasher}. */
record DigestHasher(MessageDigest state) implements Hasher {
  @Override
  public void update(ByteBuffer bytes) {
    // The JDK would allocate an array for each digest, and copy it with each clone.
    Scratch.drain(bytes, state::update);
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

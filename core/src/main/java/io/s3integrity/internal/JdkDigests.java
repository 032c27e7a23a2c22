package io.s3integrity.internal;

import java.nio.ByteBuffer;
import java.security.MessageDigest;

/** Uses a {@link MessageDigest} with any buffer, and reads it without resetting it. */
public final class JdkDigests {
  private JdkDigests() {}

  public static void update(MessageDigest state, ByteBuffer bytes) {
    // The JDK would allocate an array for each digest, and copy it with each clone.
    Scratch.drain(bytes, state::update);
  }

  public static byte[] digestSoFar(MessageDigest state) {
    try {
      return ((MessageDigest) state.clone()).digest();
    } catch (CloneNotSupportedException e) {
      throw new IllegalStateException(state.getProvider() + " cannot copy a digest", e);
    }
  }
}

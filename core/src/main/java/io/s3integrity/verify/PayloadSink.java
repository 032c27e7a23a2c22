package io.s3integrity.verify;

import java.io.IOException;
import java.nio.ByteBuffer;

/** Receives payload bytes from a verifier or decoder. */
@FunctionalInterface
public interface PayloadSink {
  /**
   * Takes the buffer's remaining bytes. The buffer is only lent: it is the one that was pushed in,
   * narrowed to the payload, except for a last byte that had to wait for the verdict.
   */
  void accept(ByteBuffer payload) throws IOException;
}

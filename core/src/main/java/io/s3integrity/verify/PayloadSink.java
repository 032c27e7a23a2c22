package io.s3integrity.verify;

import static java.util.Objects.requireNonNull;

import io.s3integrity.internal.io.Blocking;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;

/** Receives payload bytes from a verifier or decoder. */
@FunctionalInterface
public interface PayloadSink {
  /**
   * Takes the buffer's remaining bytes. The buffer is only lent: it is the one that was pushed in,
   * narrowed to the payload, except for a last byte that had to wait for the verdict.
   *
   * <p>A sink that moves the position only part of the way is called again with the rest. One that
   * does not move it is taken to have used every byte, so never pass {@code channel::write}. A
   * {@link BodyVerifier} takes the channel itself.
   */
  void accept(ByteBuffer payload) throws IOException;

  /**
   * Returns a sink that writes every byte to a blocking channel, or fails. {@code channel::write}
   * cannot promise that, since a write may take nothing.
   */
  static PayloadSink writingTo(WritableByteChannel channel) {
    requireNonNull(channel);
    return payload -> Blocking.writeAll(channel, payload);
  }
}

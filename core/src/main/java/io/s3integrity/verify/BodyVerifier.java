package io.s3integrity.verify;

import io.s3integrity.error.IntegrityException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;

/**
 * Verifies a body that is pushed in piece by piece, and hands its payload on. It does no I/O, so it
 * suits any event loop. Not thread-safe.
 *
 * <p>Give it a blocking channel for the payload, and no byte can be lost. A {@link PayloadSink} is
 * for code that uses the bytes where they are.
 *
 * <p>Bytes reach the sink before the checks have ended, so keep them in a temporary place until
 * {@link #finish} returns. When the size is known, the last byte reaches the sink only from a
 * {@code finish} that succeeds. After a failure, the sink's included, every call throws it again.
 */
public interface BodyVerifier {
  /**
   * Takes all the remaining bytes of a heap or direct buffer, and gives the sink the payload in
   * them without copying it.
   *
   * @throws IntegrityException if the body is already known to be bad
   * @throws IOException if the sink throws it
   */
  void update(ByteBuffer body, PayloadSink sink) throws IOException;

  /**
   * Takes all the remaining bytes, and writes every byte of the payload in them to a channel.
   *
   * <p>The channel gets slices of the buffer, which are valid only during the call. On an event
   * loop, use one that copies them into a queue.
   *
   * @throws IntegrityException if the body is already known to be bad
   * @throws IOException if the channel fails, or takes nothing for half a second without blocking
   */
  default void update(ByteBuffer body, WritableByteChannel payload) throws IOException {
    update(body, PayloadSink.writingTo(payload));
  }

  /**
   * Ends the body and gives the verdict.
   *
   * @throws IntegrityException if the body is bad
   * @throws IOException if the sink throws it
   */
  VerifiedPayload finish(PayloadSink sink) throws IOException;

  /**
   * Ends the body, gives the verdict, and writes the byte that waited for it to a channel.
   *
   * @throws IntegrityException if the body is bad
   * @throws IOException if the channel fails, or takes nothing for half a second without blocking
   */
  default VerifiedPayload finish(WritableByteChannel payload) throws IOException {
    return finish(PayloadSink.writingTo(payload));
  }
}

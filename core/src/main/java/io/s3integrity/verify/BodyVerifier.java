package io.s3integrity.verify;

import io.s3integrity.error.IntegrityException;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Verifies a body that is pushed in piece by piece, and hands its payload on. It does no I/O, so it
 * suits any event loop. Not thread-safe.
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
   * Ends the body and gives the verdict.
   *
   * @throws IntegrityException if the body is bad
   * @throws IOException if the sink throws it
   */
  VerifiedPayload finish(PayloadSink sink) throws IOException;
}

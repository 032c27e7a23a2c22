package io.s3integrity.object;

import java.io.IOException;

/**
 * Stored bytes cannot be read. This is the server's fault, so it is no {@code IntegrityException}.
 */
public final class CorruptRecordException extends IOException {
  private static final long serialVersionUID = 1L;

  /** Reports what is wrong with the bytes. */
  public CorruptRecordException(String message) {
    super(message);
  }

  CorruptRecordException(String message, Throwable cause) {
    super(message, cause);
  }
}

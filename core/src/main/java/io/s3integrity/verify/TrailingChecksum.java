package io.s3integrity.verify;

import io.s3integrity.Checksum;
import io.s3integrity.error.IntegrityException;
import java.util.Optional;

/** Supplies a checksum that arrives after the payload. */
@FunctionalInterface
public interface TrailingChecksum {
  /**
   * Returns the checksum. Called once, after the payload has ended. If none arrived, the payload is
   * refused unless a checksum of the same algorithm was declared up front.
   *
   * @throws IntegrityException if what arrived is malformed
   */
  Optional<Checksum> get() throws IntegrityException;
}

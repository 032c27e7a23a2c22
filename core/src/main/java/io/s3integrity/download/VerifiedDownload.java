package io.s3integrity.download;

import io.s3integrity.verify.Check;
import io.s3integrity.verify.VerifiedPayload;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A download that passed every comparison that could be made.
 *
 * @param payload its size, and in {@link VerifiedPayload#checks()} what was compared
 * @param unchecked the response's digest headers that could not be compared, by lower-case name
 */
public record VerifiedDownload(VerifiedPayload payload, Map<String, Unchecked> unchecked) {
  /** Copies the map. */
  public VerifiedDownload {
    unchecked = Map.copyOf(unchecked);
  }

  /** Tells whether any digest vouches for the bytes. If not, at most their number was checked. */
  public boolean isContentChecked() {
    return Stream.of(Check.ETAG, Check.CHECKSUM, Check.CONTENT_MD5)
        .anyMatch(payload.checks()::contains);
  }
}

package io.s3integrity.cli.check.bucket;

import io.s3integrity.Checksum;
import io.s3integrity.cli.values.StatedDigests;
import java.util.List;
import java.util.Optional;

/**
 * What a server says of an object.
 *
 * @param parts those that it has told of, from the first on
 */
public record ObjectDescription(long size, StatedDigests digests, List<Part> parts) {
  /** The number is the upload's, or the part's place if the server does not tell it. */
  public record Part(int number, long size, Optional<Checksum> checksum) {}

  /** MinIO gives the sizes of encrypted parts as they are stored, and those do not add up. */
  public boolean hasAllParts() {
    return parts.size() == digests.partCount()
        && parts.stream().allMatch(part -> part.size() >= 0 && part.size() <= size)
        && parts.stream().mapToLong(Part::size).sum() == size;
  }

  /** Tells whether a value can be computed only from the parts. */
  public boolean needsParts() {
    return digests.partCount() > 1
        && (digests.etag().isPresent()
            || digests.checksums().stream().anyMatch(each -> each.partCount().isPresent()));
  }

  /** Tells whether comparing a file with it is sure to give a match or a mismatch. */
  boolean isDecisive() {
    boolean hasWholeChecksum =
        digests.checksums().size() == 1 && digests.checksums().get(0).partCount().isEmpty();
    return hasWholeChecksum || (digests.canProve() && (hasAllParts() || !needsParts()));
  }

  ObjectDescription with(List<Part> others) {
    return new ObjectDescription(size, digests, others);
  }
}

package io.s3integrity.object;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumType;
import io.s3integrity.internal.header.ETags;
import io.s3integrity.verify.Expectations;
import java.util.List;
import java.util.Optional;

/**
 * A run of stored bytes, and the digest that its object's record has of exactly those.
 *
 * @param partSizes what a composite digest is made over
 */
record StoredRun(ByteRange range, Optional<Checksum> digest, List<Long> partSizes) {
  static StoredRun whole(IntegrityRecord object, boolean etagIsMd5) {
    return new StoredRun(
        new ByteRange(0, object.size()),
        object
            .checksum()
            .or(
                () ->
                    etagIsMd5 ? ETags.md5In(object.etag(), object.partSizes()) : Optional.empty()),
        object.partSizes());
  }

  static StoredRun of(IntegrityRecord.Part part) {
    return new StoredRun(part.range(), part.checksum(), List.of());
  }

  static StoredRun unchecked(ByteRange range) {
    return new StoredRun(range, Optional.empty(), List.of());
  }

  Expectations expectations() {
    Expectations.Builder expected =
        Expectations.builder().storedContent().withoutMd5().size(range.length());
    return digest
        .map(
            value ->
                value.type() == ChecksumType.COMPOSITE
                    ? expected.checksum(value, partSizes)
                    : expected.checksum(value))
        .orElse(expected)
        .build();
  }
}

package io.s3integrity.object;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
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
        object.checksum().or(() -> etagIsMd5 ? md5InETag(object) : Optional.empty()),
        object.partSizes());
  }

  static StoredRun of(IntegrityRecord.Part part) {
    return new StoredRun(part.range(), part.checksum(), List.of());
  }

  static StoredRun unchecked(ByteRange range) {
    return new StoredRun(range, Optional.empty(), List.of());
  }

  private static Optional<Checksum> md5InETag(IntegrityRecord object) {
    return object.etag().kind() == ETag.Kind.MULTIPART && !object.parts().isEmpty()
        ? Optional.of(ETags.compositeMd5(object.etag()))
        : object.etag().md5();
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

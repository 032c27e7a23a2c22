package io.s3integrity.internal.header;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ETag;
import io.s3integrity.internal.Require;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** ETags in the terms of checksums. */
public final class ETags {
  private ETags() {}

  /** Returns the composite MD5 that a multipart ETag spells, and refuses any other kind. */
  public static Checksum compositeMd5(ETag etag) {
    Require.that(etag.kind() == ETag.Kind.MULTIPART, "Not a multipart ETag");
    byte[] digest = Arrays.copyOf(etag.toBytes(), ChecksumAlgorithm.MD5.length());
    return Checksum.fromBytes(ChecksumAlgorithm.MD5, digest)
        .asComposite(etag.partCount().orElseThrow());
  }

  /** Returns the MD5 or composite MD5 to compare content with, if the ETag can be one. */
  public static Optional<Checksum> md5In(ETag etag, List<Long> partSizes) {
    return etag.kind() == ETag.Kind.MULTIPART && !partSizes.isEmpty()
        ? Optional.of(compositeMd5(etag))
        : etag.md5();
  }
}

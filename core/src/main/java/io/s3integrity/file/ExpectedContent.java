package io.s3integrity.file;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.files.PartLayout;
import io.s3integrity.internal.header.ETags;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What S3 says of an object, for {@link FileHasher#compare(java.nio.file.Path, ExpectedContent)} to
 * hold a file against. Immutable.
 */
public final class ExpectedContent {
  /** An ETag is an MD5, and a multipart one a composite MD5. */
  final Optional<Checksum> value;

  /** GetObjectAttributes leaves the {@code -N} off a composite checksum, but never off an ETag. */
  final boolean mayLackCount;

  final OptionalLong size;
  final OptionalLong partSize;

  private ExpectedContent(
      Optional<Checksum> value, boolean mayLackCount, OptionalLong size, OptionalLong partSize) {
    this.value = value;
    this.mayLackCount = mayLackCount;
    this.size = size;
    this.partSize = partSize;
  }

  /**
   * Expects an ETag. That of an object under SSE-KMS or SSE-C looks like an MD5 and is none, so use
   * {@link #ofSize} for such an object. An ETag of zeros, which MinIO gives where it has computed
   * none, is compared with nothing.
   */
  public static ExpectedContent of(ETag etag) {
    Optional<Checksum> md5 =
        etag.kind() == ETag.Kind.MULTIPART ? Optional.of(ETags.compositeMd5(etag)) : etag.md5();
    return new ExpectedContent(
        md5.filter(value -> !Arrays.equals(value.toBytes(), new byte[value.algorithm().length()])),
        false,
        OptionalLong.empty(),
        OptionalLong.empty());
  }

  /**
   * Expects a checksum. With a part size, it may also be a composite whose {@code -N} is left off,
   * as GetObjectAttributes gives it.
   */
  public static ExpectedContent of(Checksum checksum) {
    boolean mayLackCount =
        checksum.partCount().isEmpty()
            && checksum.algorithm().multipartTypes().contains(ChecksumType.COMPOSITE);
    return new ExpectedContent(
        Optional.of(checksum), mayLackCount, OptionalLong.empty(), OptionalLong.empty());
  }

  /** Expects only a size, which can show a mismatch but never a match. */
  public static ExpectedContent ofSize(long bytes) {
    return new ExpectedContent(Optional.empty(), false, OptionalLong.empty(), OptionalLong.empty())
        .withSize(bytes);
  }

  /** Adds the object's size. A file of another size is a mismatch, and is not read. */
  public ExpectedContent withSize(long bytes) {
    Require.inRange(bytes, 0, Long.MAX_VALUE, "size");
    return new ExpectedContent(value, mayLackCount, OptionalLong.of(bytes), partSize);
  }

  /**
   * Says which part size a multipart upload had, so that a difference is a mismatch and not "cannot
   * tell". If the object's size is given too, other part sizes are still tried before that verdict,
   * and this one is ignored where it cannot give the object's number of parts.
   */
  public ExpectedContent withPartSize(long bytes) {
    PartLayout.requirePartSize(bytes);
    return new ExpectedContent(value, mayLackCount, size, OptionalLong.of(bytes));
  }
}

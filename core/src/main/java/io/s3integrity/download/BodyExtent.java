package io.s3integrity.download;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.internal.ContentRange;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.S3Limits;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.HeaderValues;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Which of an object's bytes a response's body is. */
final class BodyExtent {
  private final List<Long> partSizes;
  private final Optional<ContentRange> range;
  private final boolean partial;
  private final boolean transformed;
  private final OptionalLong size;

  BodyExtent(int status, HeaderIndex headers, List<Long> partSizes) throws IntegrityException {
    this.partSizes = List.copyOf(partSizes);
    OptionalLong length = HeaderValues.contentLength(headers);
    // Several ranges come as multipart/byteranges, without this header.
    Optional<String> rangeText =
        status == 206 ? headers.get(HeaderNames.CONTENT_RANGE) : Optional.empty();
    range = rangeText.flatMap(ContentRange::parse);
    if (rangeText.isPresent()) {
      length =
          agreed(
              length,
              range.orElseThrow(() -> headers.invalidValue(HeaderNames.CONTENT_RANGE)).length());
    }
    partial = status == 206 && range.filter(ContentRange::isWhole).isEmpty();
    transformed = NonDigestDetector.isTransformed(headers);
    size =
        partial || transformed || partSizes.isEmpty()
            ? length
            : agreed(length, Require.total(partSizes));
  }

  private static OptionalLong agreed(OptionalLong earlier, long size) throws SizeMismatchException {
    if (earlier.orElse(size) != size) {
      throw new SizeMismatchException(size, earlier.orElseThrow());
    }
    return OptionalLong.of(size);
  }

  OptionalLong size() {
    return size;
  }

  /** Returns the sizes of the object's parts, which are none if the host does not know them. */
  List<Long> partSizes() {
    return partSizes;
  }

  boolean knowsSizesOf(long partCount) {
    return partCount >= 1 && partCount <= S3Limits.MAX_PARTS && partSizes.size() == partCount;
  }

  boolean isTransformed() {
    return transformed;
  }

  /** Returns why a digest of the whole object is none of this body. */
  Optional<Unchecked> whyNotWholeObject() {
    if (transformed) {
      return Optional.of(Unchecked.TRANSFORMED);
    }
    return partial ? Optional.of(Unchecked.PARTIAL_CONTENT) : Optional.empty();
  }

  /**
   * Tells whether the body is exactly one part. If the parts are not known, any range short of the
   * whole object is taken for one, since S3 sends a checksum with no other.
   */
  boolean isOnePart() {
    if (transformed || (partial && range.isEmpty())) {
      return false;
    }
    if (!partial) {
      return size.isPresent() && partSizes.contains(size.getAsLong());
    }
    ContentRange sent = range.orElseThrow();
    long offset = 0;
    for (long partSize : partSizes) {
      if (offset == sent.offset() && partSize == sent.length()) {
        return true;
      }
      offset += partSize;
    }
    return partSizes.isEmpty();
  }
}

package io.s3integrity.internal.header;

import io.s3integrity.Checksum;

/**
 * The checksum of a COMPOSITE object that has one part. A value with {@code -1} is the composite.
 * One without may be that or the part's own, as stores differ.
 *
 * <p>A {@code TrailingChecksum} that is also this is known up front. That is how a download hands
 * it to {@code Expectations} without a public way to expect either of two values.
 */
public interface SinglePartChecksum {
  Checksum value();
}

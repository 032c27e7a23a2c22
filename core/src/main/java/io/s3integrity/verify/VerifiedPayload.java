package io.s3integrity.verify;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ETag;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is known of a payload that met its {@link Expectations}. Immutable. */
public final class VerifiedPayload {
  private final long size;
  private final long actualSize;
  private final @Nullable ETag etag;
  private final Map<ChecksumAlgorithm, Checksum> checksums;
  private final Set<Check> checks;

  VerifiedPayload(
      long size,
      long actualSize,
      @Nullable ETag etag,
      Map<ChecksumAlgorithm, Checksum> checksums,
      Set<Check> checks) {
    this.size = size;
    this.actualSize = actualSize;
    this.etag = etag;
    this.checksums = Collections.unmodifiableMap(checksums);
    this.checks = Collections.unmodifiableSet(checks);
  }

  /** Returns the number of payload bytes. */
  public long size() {
    return size;
  }

  /** Returns the size before compression or encryption, or {@link #size()} if none was given. */
  public long actualSize() {
    return actualSize;
  }

  /** Tells whether there is an ETag, which there is unless MD5 was turned off. */
  public boolean hasETag() {
    return etag != null;
  }

  /**
   * Returns the ETag that the host supplied or expected, or else the payload's MD5.
   *
   * @throws IllegalStateException if MD5 was turned off and no ETag supplied
   */
  public ETag etag() {
    if (etag == null) {
      throw new IllegalStateException("No ETag: MD5 was turned off and none was supplied");
    }
    return etag;
  }

  /** Returns this algorithm's checksum, if it was expected or computed. */
  public Optional<Checksum> checksum(ChecksumAlgorithm algorithm) {
    return Optional.ofNullable(checksums.get(algorithm));
  }

  /** Returns every digest that ran, including the MD5 behind the ETag. */
  public Map<ChecksumAlgorithm, Checksum> checksums() {
    return checksums;
  }

  /** Returns the comparisons that were made, all of which passed. */
  public Set<Check> checks() {
    return checks;
  }

  /** Takes the ETag and actual size from the content that this payload was made from. */
  VerifiedPayload madeFrom(VerifiedPayload content, Expectations given) {
    return new VerifiedPayload(
        size,
        given.actualSize == null ? content.actualSize : actualSize,
        given.suppliedETag == null ? content.etag : etag,
        checksums,
        checks);
  }

  /** Adds what another verifier found of the same bytes. Its digests are here already. */
  VerifiedPayload and(VerifiedPayload other, Expectations given) {
    Set<Check> both = EnumSet.noneOf(Check.class);
    both.addAll(checks);
    both.addAll(other.checks);
    return new VerifiedPayload(
        size,
        given.actualSize == null ? other.actualSize : actualSize,
        etag == null ? other.etag : etag,
        checksums,
        both);
  }

  @Override
  public String toString() {
    return "VerifiedPayload[size=%d, etag=%s, checksums=%s]".formatted(size, etag, checksums);
  }
}

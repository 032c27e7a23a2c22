package io.s3integrity.verify;

import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import io.s3integrity.error.ChecksumMismatchException;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.error.TooLargeException;
import io.s3integrity.error.TooSmallException;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.S3Limits;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.ETags;
import io.s3integrity.internal.header.HeaderValues;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.internal.header.SinglePartChecksum;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a payload must be, and what to compute over it. Immutable. With nothing set, any payload
 * passes and gets its MD5 ETag.
 *
 * <p>Expectations add up: setting one twice to different values is an {@link
 * IllegalArgumentException}, and of two size bounds the tighter holds.
 */
public final class Expectations {
  private static final Expectations NONE = builder().build();

  /** A declared MD5, and how S3's error spells it. */
  record ContentMd5(Checksum value, @Nullable String asSent) {}

  record Trailer(ChecksumAlgorithm algorithm, TrailingChecksum source) {}

  /** A checksum of the checksums of parts. As an MD5, that is what a multipart ETag is too. */
  record Composite(Checksum value, List<Long> partSizes) {}

  /** What the ETag of stored content spells, unless that is opaque. */
  private record StoredMd5(Checksum value, List<Long> partSizes) {}

  final @Nullable Long size;
  final long minSize;
  final long maxSize;
  final @Nullable Long actualSize;
  final @Nullable ContentMd5 contentMd5;
  final @Nullable String contentSha256;
  final List<Checksum> checksums;
  final List<Trailer> trailers;
  final Set<ChecksumAlgorithm> computed;
  final boolean md5Wanted;
  final @Nullable ETag suppliedETag;
  final @Nullable ETag etag;
  final @Nullable Composite etagParts;
  final List<Composite> composites;
  final List<Checksum> ofOnlyPart;
  private final @Nullable StoredMd5 storedMd5;
  private final boolean opaqueETags;
  private final boolean stored;

  private Expectations(Builder builder) {
    size = builder.size;
    minSize = builder.minSize;
    maxSize = builder.maxSize;
    actualSize = builder.actualSize;
    contentMd5 = builder.contentMd5;
    contentSha256 = builder.contentSha256;
    checksums = builder.checksums;
    trailers = builder.trailers;
    computed = EnumSet.copyOf(builder.computed);
    md5Wanted = builder.md5Wanted;
    suppliedETag = builder.suppliedETag;
    etag = builder.etag;
    etagParts = builder.etagParts;
    composites = builder.composites;
    ofOnlyPart = builder.ofOnlyPart;
    storedMd5 = builder.storedMd5;
    opaqueETags = builder.opaqueETags;
    stored = builder.stored;
  }

  /** Returns expectations that any payload meets. */
  public static Expectations none() {
    return NONE;
  }

  /** Starts with nothing expected. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a builder that holds these expectations, to add more. */
  public Builder toBuilder() {
    return new Builder(this);
  }

  /**
   * Returns expectations that a payload meets when it meets both these and the other's.
   *
   * @throws IllegalArgumentException if they contradict each other
   */
  public Expectations and(Expectations other) {
    Builder both = toBuilder().add(other);
    both.md5Wanted |= other.md5Wanted;
    return both.build();
  }

  /** Returns the exact size, if one is expected. */
  public OptionalLong size() {
    return size == null ? OptionalLong.empty() : OptionalLong.of(size);
  }

  /** Returns the largest size allowed, if there is a bound. */
  public OptionalLong maxSize() {
    return maxSize == Long.MAX_VALUE ? OptionalLong.empty() : OptionalLong.of(maxSize);
  }

  /**
   * Checks a size against the minimum and maximum, as a host does before it asks for the body.
   *
   * @throws IntegrityException {@code EntityTooLarge} or {@code EntityTooSmall}
   */
  public void checkBounds(long bytes) throws IntegrityException {
    if (bytes > maxSize) {
      throw new TooLargeException(maxSize, bytes);
    }
    if (bytes < minSize) {
      throw new TooSmallException(minSize, bytes);
    }
  }

  /** Adds what other expectations say the same bytes are, but none of their digests. */
  Expectations ofSameContentAs(Expectations other) {
    Builder builder = toBuilder();
    if (size == null) {
      builder.size = other.size;
    }
    builder.opaqueETags |= other.opaqueETags;
    return builder.build();
  }

  /** Returns what a verifier compares, now that nothing can still call the stored ETag opaque. */
  Expectations settled() {
    if (storedMd5 == null || opaqueETags) {
      return this;
    }
    Builder builder = toBuilder();
    builder.storedMd5 = null;
    if (storedMd5.value().type() == ChecksumType.COMPOSITE) {
      builder.composites =
          Builder.plus(composites, new Composite(storedMd5.value(), storedMd5.partSizes()));
    } else {
      builder.checksums = Builder.plus(checksums, storedMd5.value());
      builder.compute(ChecksumAlgorithm.MD5);
    }
    return builder.build();
  }

  boolean givesETag() {
    return md5Wanted || etag != null || suppliedETag != null;
  }

  SizeMismatchException mismatch(long expected, long actual) {
    return stored
        ? new SizeMismatchException(S3Errors.internalError(), expected, actual)
        : new SizeMismatchException(expected, actual);
  }

  ChecksumMismatchException mismatch(Checksum expected, Checksum actual) {
    return stored
        ? new ChecksumMismatchException(S3Errors.internalError(), expected, actual)
        : new ChecksumMismatchException(expected, actual);
  }

  /** The exceptions of the other digests cannot carry another status. */
  IntegrityException mismatch(IntegrityException ofClient) {
    if (!stored) {
      return ofClient;
    }
    var ofServer = new RequestRefusedException(S3Errors.internalError());
    ofServer.addSuppressed(ofClient);
    return ofServer;
  }

  /** Returns each algorithm that has to run, once however many uses it has. */
  Set<ChecksumAlgorithm> algorithms() {
    Set<ChecksumAlgorithm> all = EnumSet.copyOf(computed);
    boolean etagIsMd5 = etag == null ? md5Wanted && suppliedETag == null : etagParts == null;
    if (contentMd5 != null || etagIsMd5) {
      all.add(ChecksumAlgorithm.MD5);
    }
    if (contentSha256 != null) {
      all.add(ChecksumAlgorithm.SHA256);
    }
    return all;
  }

  /** Collects expectations. */
  public static final class Builder {
    private @Nullable Long size;
    private long minSize;
    private long maxSize = Long.MAX_VALUE;
    private @Nullable Long actualSize;
    private @Nullable ContentMd5 contentMd5;
    private @Nullable String contentSha256;
    private List<Checksum> checksums = List.of();
    private List<Trailer> trailers = List.of();
    private final Set<ChecksumAlgorithm> computed = EnumSet.noneOf(ChecksumAlgorithm.class);
    private boolean md5Wanted = true;
    private @Nullable ETag suppliedETag;
    private @Nullable ETag etag;
    private @Nullable Composite etagParts;
    private List<Composite> composites = List.of();
    private List<Checksum> ofOnlyPart = List.of();
    private @Nullable StoredMd5 storedMd5;
    private boolean opaqueETags;
    private boolean stored;

    private Builder() {}

    private Builder(Expectations from) {
      size = from.size;
      minSize = from.minSize;
      maxSize = from.maxSize;
      actualSize = from.actualSize;
      contentMd5 = from.contentMd5;
      contentSha256 = from.contentSha256;
      checksums = from.checksums;
      trailers = from.trailers;
      computed.addAll(from.computed);
      md5Wanted = from.md5Wanted;
      suppliedETag = from.suppliedETag;
      etag = from.etag;
      etagParts = from.etagParts;
      composites = from.composites;
      ofOnlyPart = from.ofOnlyPart;
      storedMd5 = from.storedMd5;
      opaqueETags = from.opaqueETags;
      stored = from.stored;
    }

    /** Expects exactly this many bytes. The last of them is then held until the verdict. */
    public Builder size(long bytes) {
      size = agreed(size, Require.notNegative(bytes, "size"), "sizes");
      return this;
    }

    /** Expects at least this many bytes. */
    public Builder minSize(long bytes) {
      minSize = Math.max(minSize, Require.notNegative(bytes, "minSize"));
      return this;
    }

    /** Expects at most this many bytes. */
    public Builder maxSize(long bytes) {
      maxSize = Math.min(maxSize, Require.notNegative(bytes, "maxSize"));
      return this;
    }

    /** Carries the size before the host compressed or encrypted the payload into the result. */
    public Builder actualSize(long bytes) {
      actualSize = agreed(actualSize, Require.notNegative(bytes, "actualSize"), "actual sizes");
      return this;
    }

    /** Expects this MD5. The error for a mismatch shows it in hex, as PutObject's does. */
    public Builder contentMd5(Checksum md5) {
      Require.that(
          md5.algorithm() == ChecksumAlgorithm.MD5 && md5.type() == ChecksumType.FULL_OBJECT,
          "Content-MD5 must be a plain MD5");
      return contentMd5(new ContentMd5(md5, null));
    }

    /**
     * Expects the MD5 in a {@code Content-MD5} header. The error for a mismatch shows it as sent.
     *
     * @throws IntegrityException {@code InvalidDigest}, if the value is not base64 of 16 bytes
     */
    public Builder contentMd5(String headerValue) throws IntegrityException {
      return contentMd5(new ContentMd5(HeaderValues.contentMd5(headerValue), headerValue));
    }

    private Builder contentMd5(ContentMd5 md5) {
      if (contentMd5 == null) {
        contentMd5 = md5;
      }
      agreed(contentMd5.value(), md5.value(), "MD5s");
      return this;
    }

    /**
     * Expects the SHA-256 in an {@code x-amz-content-sha256} header: hex of either case. As in S3,
     * any other text matches no payload.
     */
    public Builder contentSha256(String hex) {
      if (contentSha256 == null) {
        contentSha256 = hex;
      }
      agreed(
          contentSha256.toLowerCase(Locale.ROOT), hex.toLowerCase(Locale.ROOT), "SHA-256 hashes");
      return this;
    }

    /** Expects this checksum, which cannot be a composite. Each algorithm can have one. */
    public Builder checksum(Checksum expected) {
      Require.that(
          expected.type() == ChecksumType.FULL_OBJECT,
          "A composite checksum can only be checked part by part");
      for (Checksum earlier : checksums) {
        if (earlier.algorithm() == expected.algorithm()) {
          agreed(earlier, expected, expected.algorithm() + " checksums");
          return this;
        }
      }
      checksums = plus(checksums, expected);
      return compute(expected.algorithm());
    }

    /** Expects this composite checksum of parts of these sizes, and so their total size. */
    public Builder checksum(Checksum composite, List<Long> partSizes) {
      Require.that(composite.type() == ChecksumType.COMPOSITE, "Not a composite checksum");
      composites = plus(composites, composite(composite, partSizes));
      return this;
    }

    private Builder checksumOfOnlyPart(Checksum expected) {
      Require.that(
          expected.partCount().orElse(1) == 1
              && expected.algorithm().multipartTypes().contains(ChecksumType.COMPOSITE),
          "Not the checksum of a COMPOSITE object of one part");
      ofOnlyPart = plus(ofOnlyPart, expected);
      return compute(expected.algorithm());
    }

    /** Expects the payload's MD5 to be this single-part ETag. */
    public Builder etag(ETag expected) {
      Require.that(expected.kind() == ETag.Kind.SINGLE_PART, "Only a single-part ETag is an MD5");
      etag = agreed(etag, expected, "ETags");
      return this;
    }

    /** Expects this multipart ETag of parts of these sizes, and so their total size. */
    public Builder etag(ETag expected, List<Long> partSizes) {
      Checksum md5 = ETags.compositeMd5(expected);
      etag = agreed(etag, expected, "ETags");
      etagParts = agreed(etagParts, composite(md5, partSizes), "part sizes");
      return this;
    }

    /**
     * Expects the ETag that the content was stored with, where that can be an MD5 of it or of its
     * parts. Unlike with {@link #etag}, the result gets an ETag of its own, as a copy does.
     *
     * @param partSizes those of a multipart object, and so its total size, or else none
     */
    public Builder storedETag(ETag stored, List<Long> partSizes) {
      Optional<Checksum> md5 = ETags.md5In(stored, partSizes);
      if (md5.isPresent()) {
        List<Long> sizes =
            partSizes.isEmpty() ? List.of() : composite(md5.get(), partSizes).partSizes();
        storedMd5 = agreed(storedMd5, new StoredMd5(md5.get(), sizes), "stored ETags");
      }
      return this;
    }

    /** Says that the host's ETags are no MD5s, so that a {@link #storedETag} is not compared. */
    public Builder withOpaqueETags() {
      opaqueETags = true;
      return this;
    }

    private Composite composite(Checksum value, List<Long> partSizes) {
      Require.inRange(partSizes.size(), 1, S3Limits.MAX_PARTS, "the number of parts");
      size(Require.total(partSizes));
      return new Composite(value, List.copyOf(partSizes));
    }

    /** Expects the checksum that {@code source} gives once the payload has ended. */
    public Builder trailingChecksum(ChecksumAlgorithm algorithm, TrailingChecksum source) {
      if (source instanceof SinglePartChecksum known) {
        return checksumOfOnlyPart(known.value());
      }
      trailers = plus(trailers, new Trailer(algorithm, requireNonNull(source)));
      return compute(algorithm);
    }

    /** Also computes this checksum, for the result. */
    public Builder compute(ChecksumAlgorithm algorithm) {
      computed.add(algorithm);
      return this;
    }

    /**
     * Says that the payload comes from the host's own storage. The exception for a wrong size or
     * digest then carries 500 {@code InternalError}, since no client is at fault.
     *
     * <p>It has no effect in an upload's policy, or on a verifying stream that this one wraps.
     */
    public Builder storedContent() {
      stored = true;
      return this;
    }

    /** Says that a peer sends the payload, which takes an earlier {@link #storedContent} back. */
    public Builder sentContent() {
      stored = false;
      return this;
    }

    /** Leaves the result without an ETag, so that MD5 runs only if something else needs it. */
    public Builder withoutMd5() {
      md5Wanted = false;
      return this;
    }

    /** Gives the result this ETag, so that MD5 runs only if something else needs it. */
    public Builder suppliedETag(ETag supplied) {
      suppliedETag = agreed(suppliedETag, requireNonNull(supplied), "ETags");
      return this;
    }

    /**
     * Returns the expectations.
     *
     * @throws IllegalArgumentException if the minimum size is above the maximum
     */
    public Expectations build() {
      if (minSize > maxSize) {
        throw new IllegalArgumentException("minSize " + minSize + " is above maxSize " + maxSize);
      }
      return new Expectations(this);
    }

    private Builder add(Expectations other) {
      other.size().ifPresent(this::size);
      minSize(other.minSize).maxSize(other.maxSize);
      if (other.actualSize != null) {
        actualSize(other.actualSize);
      }
      if (other.contentMd5 != null) {
        contentMd5(other.contentMd5);
      }
      if (other.contentSha256 != null) {
        contentSha256(other.contentSha256);
      }
      if (other.suppliedETag != null) {
        suppliedETag(other.suppliedETag);
      }
      if (other.etag != null) {
        etag = agreed(etag, other.etag, "ETags");
      }
      if (other.etagParts != null) {
        etagParts = agreed(etagParts, other.etagParts, "part sizes");
      }
      other.composites.forEach(each -> composites = plus(composites, each));
      other.ofOnlyPart.forEach(this::checksumOfOnlyPart);
      if (other.storedMd5 != null) {
        storedMd5 = agreed(storedMd5, other.storedMd5, "stored ETags");
      }
      opaqueETags |= other.opaqueETags;
      stored |= other.stored;
      other.checksums.forEach(this::checksum);
      for (Trailer trailer : other.trailers) {
        if (!trailers.contains(trailer)) {
          trailers = plus(trailers, trailer);
        }
      }
      computed.addAll(other.computed);
      return this;
    }

    /** The lists are immutable, so that building copies none. Few ever get a second item. */
    private static <T> List<T> plus(List<T> items, T item) {
      return items.isEmpty()
          ? List.of(item)
          : Stream.concat(items.stream(), Stream.of(item)).toList();
    }

    private static <T> T agreed(@Nullable T earlier, T later, String what) {
      if (earlier != null && !earlier.equals(later)) {
        throw new IllegalArgumentException(
            "Conflicting %s: %s and %s"
                .formatted(what, Text.quote(earlier.toString()), Text.quote(later.toString())));
      }
      return later;
    }
  }
}

package io.s3integrity;

import io.s3integrity.hash.Hasher;
import io.s3integrity.internal.Codecs;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.Text;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * An immutable checksum value. {@link #toString()} gives S3's text, which {@link #parse} reads
 * back: base64, followed by {@code -N} for a composite of N parts.
 */
public final class Checksum implements Serializable {
  private static final long serialVersionUID = 1L;

  private final ChecksumAlgorithm algorithm;
  private final byte[] bytes;
  private final @Nullable Integer partCount;

  private Checksum(ChecksumAlgorithm algorithm, byte[] bytes, @Nullable Integer partCount) {
    if (bytes.length != algorithm.length()) {
      throw new IllegalArgumentException(
          algorithm + " takes " + algorithm.length() + " bytes, not " + bytes.length);
    }
    this.algorithm = algorithm;
    this.bytes = bytes;
    this.partCount = partCount;
  }

  /** Computes the checksum of some content. */
  public static Checksum compute(ChecksumAlgorithm algorithm, byte[] content) {
    return compute(algorithm, ByteBuffer.wrap(content));
  }

  /** Computes the checksum of a buffer's remaining bytes, leaving its position as it is. */
  public static Checksum compute(ChecksumAlgorithm algorithm, ByteBuffer content) {
    Hasher hasher = algorithm.newHasher();
    hasher.update(content.duplicate());
    return new Checksum(algorithm, hasher.digest(), null);
  }

  /**
   * Makes a value from a digest's bytes, integers big-endian.
   *
   * @throws IllegalArgumentException if the length is not the algorithm's
   */
  public static Checksum fromBytes(ChecksumAlgorithm algorithm, byte[] digest) {
    return new Checksum(algorithm, digest.clone(), null);
  }

  /**
   * Makes a value from hex digits of either case, as {@code sha256sum} prints them.
   *
   * @throws IllegalArgumentException if the text is not hex of the algorithm's length
   */
  public static Checksum fromHex(ChecksumAlgorithm algorithm, String hex) {
    return Codecs.fromHex(hex)
        .map(digest -> new Checksum(algorithm, digest, null))
        .orElseThrow(() -> new IllegalArgumentException("Not hex: " + Text.quote(hex)));
  }

  /**
   * Reads S3's text form. For text from a client, use {@link #tryParse}.
   *
   * @throws IllegalArgumentException if the text is not a value of this algorithm
   */
  public static Checksum parse(ChecksumAlgorithm algorithm, String text) {
    return tryParse(algorithm, text)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "Not a base64 " + algorithm + " checksum: " + Text.quote(text)));
  }

  /** Reads S3's text form, or returns empty. Missing padding and spare bits are not accepted. */
  public static Optional<Checksum> tryParse(ChecksumAlgorithm algorithm, String text) {
    int dash = text.indexOf('-');
    Optional<Checksum> value =
        Codecs.fromBase64(dash < 0 ? text : text.substring(0, dash), algorithm.length())
            .map(digest -> new Checksum(algorithm, digest, null));
    if (dash < 0) {
      return value;
    }
    OptionalInt count = PartSuffix.parse(text.substring(dash + 1));
    return count.isPresent() && algorithm.multipartTypes().contains(ChecksumType.COMPOSITE)
        ? value.map(checksum -> checksum.asComposite(count.getAsInt()))
        : Optional.empty();
  }

  /**
   * Returns the same bytes as the composite of so many parts.
   *
   * @throws IllegalArgumentException for CRC64NVME, or a count outside 1 to 10000
   */
  public Checksum asComposite(int partCount) {
    Require.that(
        algorithm.multipartTypes().contains(ChecksumType.COMPOSITE),
        algorithm + " cannot be COMPOSITE");
    return new Checksum(algorithm, bytes, PartSuffix.checked(partCount));
  }

  /** Returns the algorithm. */
  public ChecksumAlgorithm algorithm() {
    return algorithm;
  }

  /** Returns {@code COMPOSITE} if the value has a part count. */
  public ChecksumType type() {
    return partCount == null ? ChecksumType.FULL_OBJECT : ChecksumType.COMPOSITE;
  }

  /** Returns the N of a composite's {@code -N}. */
  public OptionalInt partCount() {
    return partCount == null ? OptionalInt.empty() : OptionalInt.of(partCount);
  }

  /**
   * Tells whether this is the checksum of the given content.
   *
   * @throws IllegalStateException for a composite, which content alone cannot confirm
   */
  public boolean matches(byte[] content) {
    if (partCount != null) {
      throw new IllegalStateException("A composite checksum can only be checked part by part");
    }
    return equals(compute(algorithm, content));
  }

  /** Returns a copy of the digest. */
  public byte[] toBytes() {
    return bytes.clone();
  }

  /** Returns the digest in base64, without any {@code -N}. */
  public String toBase64() {
    return Codecs.toBase64(bytes);
  }

  /** Returns the digest in lower-case hex, without any {@code -N}. */
  public String toHex() {
    return Codecs.toHex(bytes);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Checksum that
        && algorithm == that.algorithm
        && Objects.equals(partCount, that.partCount)
        && MessageDigest.isEqual(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return Objects.hash(algorithm.name(), Arrays.hashCode(bytes), partCount);
  }

  /** Returns S3's text form, such as {@code y/Q5Jg==} or {@code 5FRUiw==-3}. */
  @Override
  public String toString() {
    return toBase64() + PartSuffix.format(partCount);
  }
}

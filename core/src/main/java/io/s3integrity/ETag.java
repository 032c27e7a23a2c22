package io.s3integrity;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.s3integrity.internal.Codecs;
import io.s3integrity.internal.EntityTag;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.Text;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * An immutable S3 entity tag. {@link #toString()} gives the bare text and {@link #toQuoted()} the
 * form for headers and most XML; {@link #parse} reads both.
 */
public final class ETag implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MD5_LENGTH = 16;
  private static final int MIN_ENCRYPTED_LENGTH = 32;

  /** The forms that an ETag takes. */
  public enum Kind {
    /** 32 hex digits: the content's MD5, unless the object uses SSE-C or SSE-KMS. */
    SINGLE_PART,
    /** 32 hex digits and {@code -N}: the MD5 of the ETags of N parts. */
    MULTIPART,
    /** 64 or more hex digits: how MinIO stores the ETag of an encrypted object. */
    ENCRYPTED
  }

  private final byte[] bytes;
  private final @Nullable Integer partCount;

  private ETag(byte[] bytes, @Nullable Integer partCount) {
    this.bytes = bytes;
    this.partCount = partCount;
  }

  /**
   * Returns the ETag of content with this MD5. A composite MD5 gives a multipart ETag.
   *
   * @throws IllegalArgumentException if the checksum is not an MD5
   */
  public static ETag fromMd5(Checksum md5) {
    Require.that(md5.algorithm() == ChecksumAlgorithm.MD5, "An ETag is made from an MD5");
    OptionalInt parts = md5.partCount();
    return new ETag(md5.toBytes(), parts.isPresent() ? parts.getAsInt() : null);
  }

  /**
   * Returns the ETag that a {@code Content-MD5} header promises.
   *
   * @throws IllegalArgumentException if the text is not base64 of 16 bytes
   */
  public static ETag fromContentMd5(String base64) {
    return Codecs.fromBase64(base64, MD5_LENGTH)
        .map(md5 -> new ETag(md5, null))
        .orElseThrow(
            () -> new IllegalArgumentException("Not a Content-MD5: " + Text.quote(base64)));
  }

  /**
   * Reads the binary form that {@link #toBytes()} gives and MinIO stores.
   *
   * @throws IllegalArgumentException if the bytes are in none of the three forms
   */
  public static ETag fromBytes(byte[] binary) {
    // Length first: digest and cipher bytes can be a dash too.
    if (binary.length == MD5_LENGTH || binary.length >= MIN_ENCRYPTED_LENGTH) {
      return new ETag(binary.clone(), null);
    }
    Require.that(binary.length > MD5_LENGTH && binary[MD5_LENGTH] == '-', "Not a binary ETag");
    var digits = new String(binary, MD5_LENGTH + 1, binary.length - MD5_LENGTH - 1, ISO_8859_1);
    return multipart(Arrays.copyOf(binary, MD5_LENGTH), digits)
        .orElseThrow(() -> new IllegalArgumentException("Not a part count: " + Text.quote(digits)));
  }

  /**
   * Reads any of the three forms, quoted or bare, in either case. For text from a client, use
   * {@link #tryParse}.
   *
   * @throws IllegalArgumentException if the text is not an S3 ETag
   */
  public static ETag parse(String text) {
    return tryParse(text)
        .orElseThrow(() -> new IllegalArgumentException("Not an S3 ETag: " + Text.quote(text)));
  }

  /** Reads an ETag as {@link #parse} does, or returns empty. */
  public static Optional<ETag> tryParse(String text) {
    EntityTag tag = EntityTag.parse(text);
    if (tag.isWeak()) {
      return Optional.empty();
    }
    String bare = tag.text();
    int dash = bare.indexOf('-');
    if (dash < 0) {
      return Codecs.fromHex(bare)
          .filter(bytes -> bytes.length == MD5_LENGTH || bytes.length >= MIN_ENCRYPTED_LENGTH)
          .map(bytes -> new ETag(bytes, null));
    }
    return Codecs.fromHex(bare.substring(0, dash))
        .filter(bytes -> bytes.length == MD5_LENGTH)
        .flatMap(bytes -> multipart(bytes, bare.substring(dash + 1)));
  }

  private static Optional<ETag> multipart(byte[] md5, String digits) {
    OptionalInt count = PartSuffix.parse(digits);
    return count.isPresent() ? Optional.of(new ETag(md5, count.getAsInt())) : Optional.empty();
  }

  /** Returns which form this is. */
  public Kind kind() {
    if (partCount != null) {
      return Kind.MULTIPART;
    }
    return bytes.length == MD5_LENGTH ? Kind.SINGLE_PART : Kind.ENCRYPTED;
  }

  /** Returns the N of a multipart ETag's {@code -N}. */
  public OptionalInt partCount() {
    return partCount == null ? OptionalInt.empty() : OptionalInt.of(partCount);
  }

  /** Returns the MD5 that a single-part ETag spells. Other kinds spell no MD5 of content. */
  public Optional<Checksum> md5() {
    return kind() == Kind.SINGLE_PART
        ? Optional.of(Checksum.fromBytes(ChecksumAlgorithm.MD5, bytes))
        : Optional.empty();
  }

  /** Returns the binary form: the decoded hex digits, then any {@code -N} in ASCII. */
  public byte[] toBytes() {
    byte[] suffix = PartSuffix.format(partCount).getBytes(US_ASCII);
    return ByteBuffer.allocate(bytes.length + suffix.length).put(bytes).put(suffix).array();
  }

  /** Returns the text in double quotes, as the {@code ETag} header has it. */
  public String toQuoted() {
    return "\"" + this + "\"";
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ETag that
        && Objects.equals(partCount, that.partCount)
        && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return Objects.hash(Arrays.hashCode(bytes), partCount);
  }

  /** Returns the text without quotes, in lower case. */
  @Override
  public String toString() {
    return Codecs.toHex(bytes) + PartSuffix.format(partCount);
  }
}

package io.s3integrity.object;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ETag;
import io.s3integrity.internal.Require;
import java.util.Arrays;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;

/**
 * Opens and seals the ETag and checksum metadata of an object that MinIO encrypted, for migrations.
 * Values are in DARE 2.0. It opens AES-256-GCM and ChaCha20-Poly1305, and seals with the first.
 */
public final class MinioSealer {
  private static final String ETAG_CONTEXT = "SSE-etag";
  private static final String CHECKSUM_CONTEXT = "object-checksum";
  private static final int OPAQUE_LENGTH = 16;

  private final byte[] objectKey;

  private MinioSealer(byte[] objectKey) {
    this.objectKey = objectKey;
  }

  /** Uses an object's own 32-byte key. */
  public static MinioSealer of(byte[] objectKey) {
    Require.that(objectKey.length == 32, "An object key has 32 bytes");
    return new MinioSealer(objectKey.clone());
  }

  /**
   * Returns what SSE-C and SSE-KMS clients see of a stored ETag: its last 16 bytes, if encrypted.
   */
  public static ETag opaqueETag(ETag stored) {
    byte[] bytes = stored.toBytes();
    return stored.kind() == ETag.Kind.ENCRYPTED
        ? ETag.fromBytes(Arrays.copyOfRange(bytes, bytes.length - OPAQUE_LENGTH, bytes.length))
        : stored;
  }

  /**
   * Returns what SSE-S3 clients see of a stored ETag: the MD5 in it, if it is encrypted.
   *
   * @throws CorruptRecordException if the key is wrong or the ETag damaged
   */
  public ETag openETag(ETag stored) throws CorruptRecordException {
    if (stored.kind() != ETag.Kind.ENCRYPTED) {
      return stored;
    }
    byte[] md5 = open(stored.toBytes(), ETAG_CONTEXT);
    if (md5.length != ChecksumAlgorithm.MD5.length()) {
      throw new CorruptRecordException("The encrypted ETag does not hold an MD5");
    }
    return ETag.fromBytes(md5);
  }

  /** Returns the encrypted form of a single-part ETag. */
  public ETag sealETag(ETag etag) {
    Require.that(etag.kind() == ETag.Kind.SINGLE_PART, "Only a single-part ETag is sealed");
    return ETag.fromBytes(seal(etag.toBytes(), ETAG_CONTEXT));
  }

  /**
   * Returns the bytes for {@link MinioChecksum#fromBytes}.
   *
   * @throws CorruptRecordException if the key is wrong or the value damaged
   */
  public byte[] openChecksums(byte[] sealed) throws CorruptRecordException {
    return open(sealed, CHECKSUM_CONTEXT);
  }

  /** Seals the bytes of {@link MinioChecksum#toBytes}. */
  public byte[] sealChecksums(byte[] metadata) {
    return seal(metadata, CHECKSUM_CONTEXT);
  }

  private byte[] open(byte[] sealed, String context) throws CorruptRecordException {
    return DareCipher.open(sealed, key(context));
  }

  private byte[] seal(byte[] value, String context) {
    Require.that(value.length > 0, "There is nothing to seal");
    return DareCipher.seal(value, key(context));
  }

  private byte[] key(String context) {
    return new HmacUtils(HmacAlgorithms.HMAC_SHA_256, objectKey).hmac(context.getBytes(US_ASCII));
  }
}

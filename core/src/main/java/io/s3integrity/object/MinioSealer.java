package io.s3integrity.object;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ETag;
import io.s3integrity.internal.Require;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * Opens and seals the ETag and checksum metadata of an object that MinIO encrypted, for migrations.
 * A sealed value is one DARE 2.0 package; only AES-256-GCM and values up to 64 KiB are supported.
 */
public final class MinioSealer {
  private static final String ETAG_CONTEXT = "SSE-etag";
  private static final String CHECKSUM_CONTEXT = "object-checksum";
  private static final int PREFIX_LENGTH = 4;
  private static final int NONCE_LENGTH = 12;
  private static final int HEADER_LENGTH = PREFIX_LENGTH + NONCE_LENGTH;
  private static final int TAG_LENGTH = 16;
  private static final int MAX_LENGTH = 1 << 16;
  private static final int FINAL_PACKAGE = 0x80;
  private static final SecureRandom RANDOM = new SecureRandom();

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
        ? ETag.fromBytes(Arrays.copyOfRange(bytes, bytes.length - TAG_LENGTH, bytes.length))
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
    int length = sealed.length - HEADER_LENGTH - TAG_LENGTH;
    if (length < 1
        || length > MAX_LENGTH
        || !Arrays.equals(prefix(length), Arrays.copyOf(sealed, PREFIX_LENGTH))
        || (sealed[PREFIX_LENGTH] & FINAL_PACKAGE) == 0) {
      throw new CorruptRecordException("Not a single DARE 2.0 package sealed with AES-256-GCM");
    }
    try {
      return cipher(Cipher.DECRYPT_MODE, sealed, context)
          .doFinal(sealed, HEADER_LENGTH, length + TAG_LENGTH);
    } catch (AEADBadTagException e) {
      throw new CorruptRecordException("The sealed value is damaged, or the key is wrong", e);
    } catch (GeneralSecurityException e) {
      throw unavailable(e);
    }
  }

  private byte[] seal(byte[] value, String context) {
    Require.inRange(value.length, 1, MAX_LENGTH, "the length to seal");
    var nonce = new byte[NONCE_LENGTH];
    RANDOM.nextBytes(nonce);
    nonce[0] |= (byte) FINAL_PACKAGE;
    byte[] sealed =
        ByteBuffer.allocate(HEADER_LENGTH + value.length + TAG_LENGTH)
            .put(prefix(value.length))
            .put(nonce)
            .array();
    try {
      cipher(Cipher.ENCRYPT_MODE, sealed, context)
          .doFinal(value, 0, value.length, sealed, HEADER_LENGTH);
      return sealed;
    } catch (GeneralSecurityException e) {
      throw unavailable(e);
    }
  }

  /** The version, the cipher, and the length minus one in little-endian order. */
  private static byte[] prefix(int length) {
    return new byte[] {0x20, 0x00, (byte) (length - 1), (byte) ((length - 1) >>> 8)};
  }

  private Cipher cipher(int mode, byte[] header, String context) throws GeneralSecurityException {
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(objectKey, "HmacSHA256"));
    Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
    cipher.init(
        mode,
        new SecretKeySpec(mac.doFinal(context.getBytes(US_ASCII)), "AES"),
        new GCMParameterSpec(8 * TAG_LENGTH, header, PREFIX_LENGTH, NONCE_LENGTH));
    cipher.updateAAD(header, 0, PREFIX_LENGTH);
    return cipher;
  }

  private static IllegalStateException unavailable(GeneralSecurityException cause) {
    return new IllegalStateException("This JVM does not provide AES-GCM", cause);
  }
}

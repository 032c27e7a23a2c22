package io.s3integrity.object;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * DARE 2.0, the format in which MinIO encrypts. A value is cut into packages of 64 KiB. Each has a
 * header (version, cipher, length minus one, nonce), the ciphertext and a tag.
 */
final class DareCipher {
  private static final byte VERSION = 0x20;
  private static final byte AES_GCM = 0;
  private static final byte CHACHA20_POLY1305 = 1;
  private static final int PREFIX_LENGTH = 4;
  private static final int HEADER_LENGTH = 16;
  private static final int TAG_LENGTH = 16;
  private static final int MAX_PAYLOAD = 1 << 16;

  /** This bit of the nonce's first byte marks the last package. */
  private static final int FINAL = 0x80;

  private static final SecureRandom RANDOM = new SecureRandom();

  private DareCipher() {}

  static byte[] open(byte[] sealed, byte[] key) throws CorruptRecordException {
    var value = new ByteArrayOutputStream();
    int sequence = 0;
    int start = 0;
    do {
      int length = Math.min(sealed.length - start - HEADER_LENGTH - TAG_LENGTH, MAX_PAYLOAD);
      int end = start + HEADER_LENGTH + length + TAG_LENGTH;
      if (length < 1 || (sealed[1] != AES_GCM && sealed[1] != CHACHA20_POLY1305)) {
        throw malformed();
      }
      byte[] header = header(sealed, length, end == sealed.length);
      if (!Arrays.equals(header, 0, HEADER_LENGTH, sealed, start, start + HEADER_LENGTH)) {
        throw malformed();
      }
      try {
        value.writeBytes(
            cipher(Cipher.DECRYPT_MODE, key, header, sequence++)
                .doFinal(sealed, start + HEADER_LENGTH, length + TAG_LENGTH));
      } catch (AEADBadTagException e) {
        throw new CorruptRecordException("The sealed value is damaged, or the key is wrong", e);
      } catch (GeneralSecurityException e) {
        throw unavailable(e);
      }
      start = end;
    } while (start < sealed.length);
    return value.toByteArray();
  }

  /** Seals at least one byte with AES-256-GCM. */
  static byte[] seal(byte[] value, byte[] key) {
    var model = new byte[HEADER_LENGTH];
    RANDOM.nextBytes(model);
    model[1] = AES_GCM;
    var sealed = new ByteArrayOutputStream();
    for (int start = 0, length; start < value.length; start += length) {
      length = Math.min(value.length - start, MAX_PAYLOAD);
      byte[] header = header(model, length, start + length == value.length);
      sealed.writeBytes(header);
      try {
        sealed.writeBytes(
            cipher(Cipher.ENCRYPT_MODE, key, header, start / MAX_PAYLOAD)
                .doFinal(value, start, length));
      } catch (GeneralSecurityException e) {
        throw unavailable(e);
      }
    }
    return sealed.toByteArray();
  }

  /** Every package has the cipher and the nonce of the first. */
  private static byte[] header(byte[] first, int length, boolean isFinal) {
    byte[] header = Arrays.copyOf(first, HEADER_LENGTH);
    header[0] = VERSION;
    littleEndian(header).putShort(2, (short) (length - 1));
    header[PREFIX_LENGTH] = (byte) ((header[PREFIX_LENGTH] & ~FINAL) | (isFinal ? FINAL : 0));
    return header;
  }

  private static Cipher cipher(int mode, byte[] key, byte[] header, int sequence)
      throws GeneralSecurityException {
    byte[] nonce = Arrays.copyOfRange(header, PREFIX_LENGTH, HEADER_LENGTH);
    int counter = nonce.length - Integer.BYTES;
    littleEndian(nonce).putInt(counter, littleEndian(nonce).getInt(counter) ^ sequence);
    Cipher cipher;
    if (header[1] == AES_GCM) {
      cipher = Cipher.getInstance("AES/GCM/NoPadding");
      cipher.init(mode, new SecretKeySpec(key, "AES"), new GCMParameterSpec(8 * TAG_LENGTH, nonce));
    } else {
      cipher = Cipher.getInstance("ChaCha20-Poly1305");
      cipher.init(mode, new SecretKeySpec(key, "ChaCha20"), new IvParameterSpec(nonce));
    }
    cipher.updateAAD(header, 0, PREFIX_LENGTH);
    return cipher;
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static CorruptRecordException malformed() {
    return new CorruptRecordException("The sealed value is cut short, or is not in DARE 2.0");
  }

  private static IllegalStateException unavailable(GeneralSecurityException cause) {
    return new IllegalStateException("This JVM does not provide the cipher", cause);
  }
}

package io.s3integrity.auth;

import java.security.MessageDigest;
import java.util.Arrays;
import org.apache.commons.codec.digest.DigestUtils;

/** Builds text with one byte for each character, without a StringBuilder's two further copies. */
final class Latin1Builder {
  private byte[] bytes = new byte[640];
  private int length;

  Latin1Builder add(char c) {
    reserve(1);
    bytes[length++] = (byte) c;
    return this;
  }

  @SuppressWarnings("deprecation") // It takes each character's low byte, which is what is wanted.
  Latin1Builder add(String text) {
    reserve(text.length());
    text.getBytes(0, text.length(), bytes, length);
    length += text.length();
    return this;
  }

  byte[] sha256() {
    MessageDigest sha256 = DigestUtils.getSha256Digest();
    sha256.update(bytes, 0, length);
    return sha256.digest();
  }

  byte[] toArray() {
    return Arrays.copyOf(bytes, length);
  }

  private void reserve(int more) {
    if (length + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (length + more));
    }
  }
}

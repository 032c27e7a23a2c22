package io.s3integrity.internal.xml;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;

/**
 * A document's characters, of which the parser gets a bounded number for each token. They are
 * decoded here because the JDK's parser prints to stderr when it meets a bad byte.
 */
final class XmlText extends Reader {
  /** The parser reads 8192 characters at a time, and reports text in pieces of about that size. */
  private static final int MAX_TOKEN_LENGTH = 32 * 1024;

  private static final byte[] BOM = "\uFEFF".getBytes(UTF_8);
  private static final byte[] DOCTYPE = "<!DOCTYPE".getBytes(US_ASCII);

  private final Reader characters;
  private int tokenLength;

  XmlText(PagedBytes bytes) {
    int start = bytes.hasAt(0, BOM) ? BOM.length : 0;
    int end = bytes.length();
    while (start < end && isBlank(bytes.get(start))) {
      start++;
    }
    while (start < end && isBlank(bytes.get(end - 1))) {
      end--;
    }
    // This decoder refuses bad bytes. Replacing them would make different keys equal.
    characters = new InputStreamReader(bytes.open(start, end), UTF_8.newDecoder());
  }

  static boolean mentionsDoctype(PagedBytes bytes) {
    for (int i = 0; i < bytes.length(); i++) {
      if (bytes.hasAt(i, DOCTYPE)) {
        return true;
      }
    }
    return false;
  }

  void startToken() {
    tokenLength = 0;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    if (tokenLength >= MAX_TOKEN_LENGTH) {
      throw new IOException("A token is too long");
    }
    int count = characters.read(buffer, offset, length);
    tokenLength += Math.max(count, 0);
    return count;
  }

  @Override
  public void close() throws IOException {
    characters.close();
  }

  private static boolean isBlank(byte b) {
    return b == ' ' || b == '\t' || b == '\r' || b == '\n';
  }
}

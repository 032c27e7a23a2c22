package io.s3integrity.cli.values;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.commons.io.ByteOrderMark.UTF_16BE;
import static org.apache.commons.io.ByteOrderMark.UTF_16LE;
import static org.apache.commons.io.ByteOrderMark.UTF_32BE;
import static org.apache.commons.io.ByteOrderMark.UTF_32LE;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A file's text: gzipped or not, and in UTF-8 or what its byte order mark says. Reading throws at
 * bytes that are not of the encoding, since a guess could misname files.
 */
public final class SavedText extends Reader {
  private static final int BUFFER = 64 * 1024;
  private static final String GZIP = "\037\213";

  private final Reader decoded;
  private char last = '\n';

  public SavedText(InputStream saved) throws IOException {
    this(saved, start -> {});
  }

  /** Takes a check of the first four bytes, which can refuse a format with advice of its own. */
  public SavedText(InputStream saved, IOConsumer<String> checkStart) throws IOException {
    // Asking a named pipe what is available fails.
    var bytes = new BufferedInputStream(claimingAvailable(0, saved), BUFFER);
    if (start(bytes).startsWith(GZIP)) {
      // With nothing available, the JDK takes the end of one gzip member for the end of all.
      bytes = new BufferedInputStream(new GZIPInputStream(claimingAvailable(1, bytes)), BUFFER);
    }
    String start = start(bytes);
    checkStart.accept(start);
    requireText(start);
    BOMInputStream text =
        BOMInputStream.builder()
            .setInputStream(bytes)
            .setByteOrderMarks(ByteOrderMark.UTF_8, UTF_16LE, UTF_16BE, UTF_32LE, UTF_32BE)
            .get();
    if (!text.hasBOM() && start.indexOf('\0') >= 0) {
      throw notUnicode(null);
    }
    Charset charset = text.hasBOM() ? Charset.forName(text.getBOMCharsetName()) : UTF_8;
    decoded = new InputStreamReader(text, charset.newDecoder());
  }

  /** Drops a byte order mark at a line's start, where saved files have been joined. */
  @Override
  public int read(char[] block, int offset, int length) throws IOException {
    int count = decoded.read(block, offset, length);
    int kept = 0;
    for (int i = offset; i < offset + count; i++) {
      if (block[i] != '\uFEFF' || last != '\n') {
        last = block[i];
        block[offset + kept++] = last;
      }
    }
    return count <= 0 ? count : kept > 0 ? kept : read(block, offset, length);
  }

  /** Tells whether what has been read ends with neither a line break nor a quote. */
  public boolean endsOpen() {
    return last != '\n' && last != '\r' && last != '"';
  }

  @Override
  public void close() throws IOException {
    decoded.close();
  }

  /** Says what an exception from reading means, or returns it if it is the disk's. */
  public static IOException explain(IOException failure) {
    if (failure instanceof CharacterCodingException) {
      return notUnicode(failure);
    }
    return failure instanceof ZipException || failure instanceof EOFException
        ? new SavedFileException("its gzip data is cut or damaged", failure)
        : failure;
  }

  private static SavedFileException notUnicode(@Nullable IOException cause) {
    return new SavedFileException(
        "it is not UTF-8, nor UTF-16 with a byte order mark. Save it as UTF-8", cause);
  }

  private static void requireText(String start) throws SavedFileException {
    if (start.startsWith("PK\3\4")) {
      throw new SavedFileException(
          "it is a workbook or a zip file. Save it as CSV, or unpack it", null);
    }
  }

  private static String start(BufferedInputStream bytes) throws IOException {
    bytes.mark(4);
    byte[] start = bytes.readNBytes(4);
    bytes.reset();
    return new String(start, ISO_8859_1);
  }

  private static InputStream claimingAvailable(int bytes, InputStream source) {
    return new FilterInputStream(source) {
      @Override
      public int available() {
        return bytes;
      }
    };
  }
}

package io.s3integrity.cli.listing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.commons.io.ByteOrderMark.UTF_16BE;
import static org.apache.commons.io.ByteOrderMark.UTF_16LE;
import static org.apache.commons.io.ByteOrderMark.UTF_32BE;
import static org.apache.commons.io.ByteOrderMark.UTF_32LE;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/** Opens a file's text: gzipped or not, and in UTF-8 or what its byte order mark says. */
final class SavedText {
  private static final int BUFFER = 64 * 1024;
  private static final String GZIP = "\037\213";

  private SavedText() {}

  /** The reader throws at bytes that are not of the encoding, since a guess could misname files. */
  static BufferedReader open(InputStream saved) throws IOException {
    var bytes = new BufferedInputStream(saved, BUFFER);
    if (start(bytes).startsWith(GZIP)) {
      bytes = new BufferedInputStream(new GZIPInputStream(new NeverEmpty(bytes), BUFFER), BUFFER);
    }
    String start = start(bytes);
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
    return new BufferedReader(new InputStreamReader(text, charset.newDecoder()), BUFFER);
  }

  /** Says what an exception from the reader means, or returns it if it is the disk's. */
  static IOException explain(IOException failure) {
    if (failure instanceof CharacterCodingException) {
      return notUnicode(failure);
    }
    return failure instanceof ZipException || failure instanceof EOFException
        ? new ListingException("its gzip data is cut or damaged", failure)
        : failure;
  }

  private static ListingException notUnicode(@Nullable IOException cause) {
    return new ListingException(
        "it is not UTF-8, nor UTF-16 with a byte order mark. Save it as UTF-8", cause);
  }

  private static void requireText(String start) throws ListingException {
    if (start.startsWith("PAR1") || start.matches("(?s)ORC[^ -~].*")) {
      throw ListingException.unsupported(
          Inventory.notCsv(start.startsWith("PAR1") ? "Parquet" : "ORC"));
    }
    if (start.startsWith("PK\3\4")) {
      throw new ListingException("it is a workbook or a zip file. Save it as CSV, or unpack it");
    }
  }

  private static String start(BufferedInputStream bytes) throws IOException {
    bytes.mark(4);
    byte[] start = bytes.readNBytes(4);
    bytes.reset();
    return new String(start, ISO_8859_1);
  }

  /** Else the JDK takes a pause in a pipe between two gzip members for the end. */
  private static final class NeverEmpty extends FilterInputStream {
    NeverEmpty(InputStream in) {
      super(in);
    }

    @Override
    public int available() {
      return 1;
    }
  }
}

package io.s3integrity.internal.form;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.internal.RequestTarget;
import io.s3integrity.internal.io.Blocking;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a form from its start to the first byte of its file, and no further. Not thread-safe. */
public final class FieldReader {
  private static final String FILENAME = "${filename}";

  /** The value has a character for each byte. */
  private record Field(String name, StringBuilder value) {}

  private final FormParser parser;
  private final List<Field> fields = new ArrayList<>();
  private int length;
  private @Nullable PartHead file;
  private @Nullable IntegrityException failure;

  public FieldReader(Delimiter delimiter) {
    parser = FormParser.atStart(delimiter);
  }

  /** Tells whether the file has been reached, whose bytes then stay in the buffer. */
  public boolean read(ByteBuffer wire) throws IntegrityException {
    while (file == null && failure == null && wire.hasRemaining()) {
      try {
        readPart(wire);
      } catch (IntegrityException e) {
        failure = e;
      } catch (IOException e) {
        throw new AssertionError("Fields are kept in memory", e);
      }
    }
    if (failure != null) {
      throw failure;
    }
    return file != null;
  }

  /** Reads a stream until its next byte is the file's first, or it has ended. */
  public void read(InputStream body) throws IOException {
    var wire = new byte[128];
    for (int count = 0; count >= 0 && !read(ByteBuffer.wrap(wire, 0, count)); ) {
      count =
          Blocking.read(body, wire, 0, Math.min(wire.length, parser.bytesSurelyBeforeContent()));
    }
  }

  public int bytesRead() {
    return length;
  }

  /** Returns the fields. Unless the file has been reached, the body is taken to have ended. */
  public FormFields fields() throws IntegrityException {
    if (failure != null) {
      throw failure;
    }
    if (file == null) {
      parser.finish();
      throw FormErrors.invalid("POST requires exactly one file upload per request.", "file", "0");
    }
    Optional<String> filename = file.filename();
    List<Map.Entry<String, String>> texts = new ArrayList<>();
    int total = 0;
    for (Field field : fields) {
      String value = withFilename(field.value(), filename, FormFields.MAX_LENGTH - total);
      total += value.length();
      texts.add(Map.entry(field.name(), decode(field.name(), value)));
    }
    return FormFields.of(
        action -> texts.forEach(each -> action.accept(each.getKey(), each.getValue())));
  }

  private void readPart(ByteBuffer wire) throws IOException {
    if (length == FormFields.MAX_LENGTH) {
      throw FormErrors.fieldsTooLong();
    }
    ByteBuffer allowed =
        wire.slice(wire.position(), Math.min(wire.remaining(), FormFields.MAX_LENGTH - length));
    Optional<PartHead> next =
        parser.parse(
            allowed,
            bytes -> fields.get(fields.size() - 1).value().append(ISO_8859_1.decode(bytes)));
    length += allowed.position();
    wire.position(wire.position() + allowed.position());
    if (next.isPresent() && next.get().name().equals("file")) {
      file = next.get();
    } else {
      next.ifPresent(head -> fields.add(new Field(head.name(), new StringBuilder())));
    }
  }

  /** A long name in many places would make megabytes of a short form. */
  private static String withFilename(StringBuilder sent, Optional<String> filename, int room)
      throws IntegrityException {
    String value = sent.toString();
    String name = filename.orElse(FILENAME);
    int places = (value.length() - value.replace(FILENAME, "").length()) / FILENAME.length();
    if (value.length() + (long) places * (name.length() - FILENAME.length()) > room) {
      throw FormErrors.fieldsTooLong();
    }
    return value.replace(FILENAME, name);
  }

  /** Replacing bytes would make two keys one. */
  private static String decode(String name, String bytes) throws IntegrityException {
    Optional<String> text = RequestTarget.asUtf8(bytes.getBytes(ISO_8859_1));
    if (text.isEmpty() && !FormFields.isIgnored(name)) {
      throw FormErrors.invalid("The field is not UTF-8.", name, bytes);
    }
    return text.orElse(bytes);
  }
}

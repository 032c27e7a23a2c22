package io.s3integrity.internal.form;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.MalformedFramingException;
import io.s3integrity.verify.PayloadSink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Cuts a {@code multipart/form-data} body into its parts as it is pushed in. It holds one part's
 * headers at most, and no content.
 *
 * <p>A delimiter that stands in a file would cut the file short. So whatever follows a delimiter
 * has to be a well-formed part or the end, and none may come after the end.
 */
final class FormParser {
  private enum Place {
    PREAMBLE,
    /** From the end of a delimiter to the end of a part's headers, or of the closing line. */
    HEAD,
    CONTENT,
    EPILOGUE
  }

  private static final int CRLF_LENGTH = 2;
  private static final String END_OF_HEAD = "\r\n\r\n";
  private static final Pattern REST_OF_LINE = Pattern.compile("[ \t]*+\r\n");
  private static final Pattern CLOSING = Pattern.compile("--[ \t]*+\r?\n?");
  private static final PayloadSink NOWHERE = ignored -> {};

  private final Delimiter delimiter;
  private final StringBuilder head = new StringBuilder();
  private Place place;

  /** How much of a delimiter the input so far ends in. */
  private int matched;

  private FormParser(Delimiter delimiter, Place place, int matched) {
    this.delimiter = delimiter;
    this.place = place;
    this.matched = matched;
  }

  /** The first delimiter needs no line break before it. */
  static FormParser atStart(Delimiter delimiter) {
    return new FormParser(delimiter, Place.PREAMBLE, CRLF_LENGTH);
  }

  static FormParser atContent(Delimiter delimiter) {
    return new FormParser(delimiter, Place.CONTENT, 0);
  }

  /**
   * Reads to the end of the buffer, or to the start of the next part's content and returns that
   * part's head.
   *
   * @param content has to use all that it is given: the buffer narrowed, or a new one of its own
   */
  Optional<PartHead> parse(ByteBuffer wire, PayloadSink content) throws IOException {
    while (wire.hasRemaining()) {
      if (place == Place.HEAD) {
        Optional<PartHead> whole = readHead(wire);
        if (whole.isPresent()) {
          return whole;
        }
      } else if (readToDelimiter(wire, place == Place.CONTENT ? content : NOWHERE)) {
        if (place == Place.EPILOGUE) {
          throw FormErrors.malformed("the boundary stands again after the form's end");
        }
        place = Place.HEAD;
      }
    }
    return Optional.empty();
  }

  boolean isInContent() {
    return place == Place.CONTENT;
  }

  /** Returns how many bytes can be read without reaching into the next part's content. */
  int bytesSurelyBeforeContent() {
    if (place != Place.HEAD) {
      return delimiter.length() - matched;
    }
    return head.isEmpty() || head.charAt(head.length() - 1) >= ' ' ? END_OF_HEAD.length() : 1;
  }

  /** Takes the end of the body. */
  void finish() throws MalformedFramingException {
    if (place != Place.EPILOGUE && !(place == Place.HEAD && CLOSING.matcher(head).matches())) {
      throw FormErrors.malformed("the form has no closing boundary");
    }
  }

  /** Tells whether a whole delimiter has been read. */
  private boolean readToDelimiter(ByteBuffer wire, PayloadSink content) throws IOException {
    if (matched == 0) {
      int end = wire.limit();
      int found = delimiter.find(wire);
      if (found > wire.position()) {
        try {
          content.accept(wire.limit(found));
        } finally {
          wire.limit(end).position(found);
        }
      }
    }
    int count = delimiter.countMatching(wire, wire.position(), matched);
    wire.position(wire.position() + count);
    matched += count;
    if (matched == delimiter.length()) {
      matched = 0;
      return true;
    }
    if (wire.hasRemaining()) {
      ByteBuffer nearMiss = delimiter.prefix(matched);
      matched = 0;
      content.accept(nearMiss);
    }
    return false;
  }

  private Optional<PartHead> readHead(ByteBuffer wire) throws IntegrityException {
    while (wire.hasRemaining() && place == Place.HEAD) {
      if (head.length() == FormFields.MAX_LENGTH) {
        throw FormErrors.malformed("a part's headers are too long");
      }
      char next = (char) (wire.get() & 0xFF);
      head.append(next);
      if (next == '\n' && head.charAt(0) == '-') {
        finish();
        place = Place.EPILOGUE;
        matched = CRLF_LENGTH;
      } else if (next == '\n' && head.indexOf(END_OF_HEAD, head.length() - 4) >= 0) {
        place = Place.CONTENT;
        return Optional.of(takeHead());
      }
    }
    return Optional.empty();
  }

  private PartHead takeHead() throws MalformedFramingException {
    String text = head.substring(0, head.length() - END_OF_HEAD.length());
    head.setLength(0);
    Matcher firstLine = REST_OF_LINE.matcher(text);
    if (!firstLine.lookingAt()) {
      throw FormErrors.malformed("a boundary is not followed by a part's headers");
    }
    return PartHead.parse(text.substring(firstLine.end()));
  }
}

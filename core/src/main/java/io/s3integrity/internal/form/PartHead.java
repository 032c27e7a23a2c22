package io.s3integrity.internal.form;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.error.MalformedFramingException;
import io.s3integrity.internal.RequestTarget;
import io.s3integrity.internal.Text;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What a part's headers say of it.
 *
 * @param name in lower case
 * @param filename without its folders, and with a character for each byte
 */
record PartHead(String name, Optional<String> filename) {
  private static final String DISPOSITION = "content-disposition";
  private static final Set<String> UNENCODED = Set.of("binary", "8bit", "7bit");

  /** Reads header lines that have CRLF between them. */
  static PartHead parse(String lines) throws MalformedFramingException {
    Map<String, String> headers = new HashMap<>();
    for (String line : lines.replace("\r\n ", " ").replace("\r\n\t", " ").split("\r\n", -1)) {
      String[] halves = line.split(":", 2);
      if (halves.length < 2
          || !Text.isHeaderName(halves[0])
          || headers.put(Text.lowerCase(halves[0]), Text.stripBlanks(halves[1])) != null) {
        throw FormErrors.malformed("a part has a header that is broken or repeated");
      }
    }
    // The encoded text would be stored in place of the content.
    if (!UNENCODED.contains(
        Text.lowerCase(headers.getOrDefault("content-transfer-encoding", "binary")))) {
      throw FormErrors.malformed("a part has a Content-Transfer-Encoding");
    }
    var disposition = new ParameterizedValue(headers.getOrDefault(DISPOSITION, ""));
    String name =
        disposition.parameter("name").orElseThrow(() -> FormErrors.malformed("a part has no name"));
    return new PartHead(
        Text.lowerCase(new String(name.getBytes(ISO_8859_1), UTF_8)),
        disposition
            .parameter("filename*")
            .flatMap(PartHead::unescape)
            .or(() -> disposition.parameter("filename"))
            .map(PartHead::withoutFolders));
  }

  /** Only in this form, of RFC 8187, does .NET write a name that is not ASCII legibly. */
  private static Optional<String> unescape(String value) {
    String[] pieces = value.split("'", 3);
    return pieces.length == 3 && pieces[0].equalsIgnoreCase("utf-8")
        ? RequestTarget.unescape(pieces[2]).map(bytes -> new String(bytes, ISO_8859_1))
        : Optional.empty();
  }

  private static String withoutFolders(String path) {
    return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  }
}

package io.s3integrity.auth;

import static io.s3integrity.internal.header.HeaderNames.AUTHORITY;
import static io.s3integrity.internal.header.HeaderNames.CONTENT_LENGTH;
import static io.s3integrity.internal.header.HeaderNames.CONTENT_MD5;
import static io.s3integrity.internal.header.HeaderNames.COPY_SOURCE;
import static io.s3integrity.internal.header.HeaderNames.HOST;
import static io.s3integrity.internal.header.HeaderNames.TRANSFER_ENCODING;
import static io.s3integrity.internal.signing.SigningErrors.HIDDEN;

import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.internal.signing.SignedList;
import io.s3integrity.internal.signing.SigningErrors;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The headers that a signature lists, which have to include all that S3 acts on. */
final class SignedHeaders {
  private static final Pattern BLANKS = Pattern.compile("[ \t\r\n]+");

  private final SignedList list;
  private final String[] values;
  private Optional<String> absent = Optional.empty();

  SignedHeaders(SignatureClaim claim, HeaderIndex headers) throws InvalidHeaderException {
    list = SignedList.of(claim.signedHeaders());
    if (list.repeated.isPresent()) {
      throw claim.placement().malformed(Text.quote(list.repeated.get()) + " is listed twice.");
    }
    requireListed(list, headers);
    values = new String[list.asSent.size()];
    for (int i = 0; i < values.length; i++) {
      String name = list.inLowerCase.get(i);
      List<String> lines = linesOf(name, headers);
      values[i] = lines.size() == 1 ? tidy(name, lines.get(0)) : join(name, lines);
      if (lines.isEmpty()) {
        absent = Optional.of(name);
      }
    }
  }

  /** Returns the names as the list has them. */
  List<String> names() {
    return list.asSent;
  }

  /** Returns a value as it is signed. */
  String value(int index) {
    return values[index];
  }

  /** Returns a header that is listed, and that the request lacks. */
  Optional<String> absent() {
    return absent;
  }

  private static List<String> linesOf(String name, HeaderIndex headers) {
    List<String> lines = headers.lines(name);
    if (name.equals(HOST) && headers.has(AUTHORITY)) {
      return Stream.concat(headers.lines(AUTHORITY).stream(), lines.stream()).distinct().toList();
    }
    // rclone sends the length twice, and signs it once.
    return lines.size() > 1 && name.equals(CONTENT_LENGTH) && Set.copyOf(lines).size() == 1
        ? lines.subList(0, 1)
        : lines;
  }

  private static String join(String name, List<String> lines) throws InvalidHeaderException {
    // Lines are signed as one, so the key "a,b" could be cut for a host that reads only the first.
    if (name.equals(COPY_SOURCE) && !lines.isEmpty()) {
      throw invalid(name, "A copy has one source.");
    }
    var joined = new StringJoiner(",");
    for (String line : lines) {
      joined.add(tidy(name, line));
    }
    return joined.toString();
  }

  /** Leaves no blank at either end, and one space for each run within. A line break is a blank. */
  private static String tidy(String name, String line) throws InvalidHeaderException {
    boolean hasRun = false;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (c > 0xFF) {
        // To guess at the bytes would let one signature cover several values.
        throw invalid(name, "A signed header was decoded before its signature was checked.");
      }
      if (c < ' ' || (c == ' ' && line.startsWith(" ", i + 1))) {
        hasRun = true;
      }
    }
    return hasRun ? Text.stripBlanks(BLANKS.matcher(line).replaceAll(" ")) : line;
  }

  private static InvalidHeaderException invalid(String name, String message) {
    return new InvalidHeaderException(
        S3Errors.invalidArgument(message, name, HIDDEN), name, HIDDEN);
  }

  private static void requireListed(SignedList list, HeaderIndex headers)
      throws InvalidHeaderException {
    List<String> unsigned = new ArrayList<>();
    if (!list.has(HOST)) {
      unsigned.add(HOST);
    }
    for (String name : headers.names()) {
      if (list.lacksS3Header(name) || (name.equals(CONTENT_MD5) && !list.has(name))) {
        unsigned.add(name);
      }
    }
    // It would override the length, which is how a URL bounds an upload.
    if (list.has(CONTENT_LENGTH)
        && headers.has(TRANSFER_ENCODING)
        && !list.has(TRANSFER_ENCODING)) {
      unsigned.add(TRANSFER_ENCODING);
    }
    if (!unsigned.isEmpty()) {
      throw SigningErrors.notSigned(unsigned, headers);
    }
  }
}

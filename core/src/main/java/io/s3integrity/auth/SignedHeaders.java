package io.s3integrity.auth;

import static io.s3integrity.internal.header.HeaderNames.CONTENT_LENGTH;
import static io.s3integrity.internal.header.HeaderNames.CONTENT_MD5;
import static io.s3integrity.internal.header.HeaderNames.CONTENT_SHA256;
import static io.s3integrity.internal.signing.SigningErrors.HIDDEN;

import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.internal.signing.SigningErrors;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Which headers a signature has to cover, and how their values are written for it. */
final class SignedHeaders {
  private static final String HOST = "host";
  private static final String AUTHORITY = ":authority";

  /**
   * A header of the signed list.
   *
   * @param name as the list has it
   * @param value empty if the request lacks the header
   */
  record Line(String name, Optional<String> value) {}

  private SignedHeaders() {}

  static List<Line> read(Claim claim, HeaderIndex headers) throws InvalidHeaderException {
    Set<String> listed = new HashSet<>();
    List<Line> lines = new ArrayList<>();
    for (String name : claim.signedHeaders().split(";", -1)) {
      String lowerCase = name.toLowerCase(Locale.ROOT);
      if (!listed.add(lowerCase)) {
        throw claim.form().malformed("the signed header " + Text.quote(name) + " is listed twice.");
      }
      lines.add(new Line(name, value(lowerCase, headers)));
    }
    requireListed(listed, headers);
    return lines;
  }

  private static void requireListed(Set<String> listed, HeaderIndex headers)
      throws InvalidHeaderException {
    List<String> unsigned = new ArrayList<>(listed.contains(HOST) ? List.of() : List.of(HOST));
    for (String name : headers.names()) {
      // The payload hash has a line of its own in the canonical request.
      boolean needed =
          name.equals(CONTENT_MD5) || (name.startsWith("x-amz-") && !name.equals(CONTENT_SHA256));
      if (needed && !listed.contains(name)) {
        unsigned.add(name);
      }
    }
    if (!unsigned.isEmpty()) {
      throw SigningErrors.notSigned(unsigned, headers);
    }
  }

  private static Optional<String> value(String name, HeaderIndex headers)
      throws InvalidHeaderException {
    List<String> lines = linesOf(name, headers);
    if (lines.size() <= 1) {
      return lines.isEmpty() ? Optional.empty() : Optional.of(tidy(name, lines.get(0)));
    }
    List<String> tidied = new ArrayList<>();
    for (String line : lines) {
      tidied.add(tidy(name, line));
    }
    return Optional.of(String.join(",", tidied));
  }

  private static List<String> linesOf(String name, HeaderIndex headers) {
    List<String> lines = headers.lines(name);
    if (name.equals(HOST) && headers.has(AUTHORITY)) {
      return Stream.concat(headers.lines(AUTHORITY).stream(), lines.stream()).distinct().toList();
    }
    // rclone sends the length twice, and signs it once.
    return name.equals(CONTENT_LENGTH) && lines.size() > 1 && Set.copyOf(lines).size() == 1
        ? lines.subList(0, 1)
        : lines;
  }

  /** Leaves no blank at either end, and one space for each run of them within. */
  private static String tidy(String name, String line) throws InvalidHeaderException {
    var out = new char[line.length()];
    int length = 0;
    boolean afterBlank = false;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (c > 0xFF) {
        throw notBytes(name);
      }
      boolean blank = c == ' ' || c == '\t' || c == '\r' || c == '\n';
      if (!blank) {
        if (afterBlank && length > 0) {
          out[length++] = ' ';
        }
        out[length++] = c;
      }
      afterBlank = blank;
    }
    return new String(out, 0, length);
  }

  /** To guess at the bytes would let one signature cover several values. */
  private static InvalidHeaderException notBytes(String name) {
    return new InvalidHeaderException(
        S3Errors.invalidArgument(
            "A signed header was decoded before its signature was checked.", name, HIDDEN),
        name,
        HIDDEN);
  }
}

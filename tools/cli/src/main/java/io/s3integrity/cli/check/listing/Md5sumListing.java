package io.s3integrity.cli.check.listing;

import io.s3integrity.cli.values.SavedFileException;
import io.s3integrity.cli.values.Words;
import java.io.IOException;
import java.io.Reader;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the lines of md5sum, BSD's md5, rclone md5sum and our own sum. */
final class Md5sumListing {
  private static final int MAX_LINE = 16 * 1024;

  /** rclone writes blanks for a hash that it does not know. */
  private static final Pattern PLAIN =
      Pattern.compile(
          "(?s)(?<escapes>\\\\)?(?<hash>\\p{XDigit}{32}(-\\d+)?| {32})[ \t][ *]?(?<name>.+)");

  private static final Pattern TAGGED =
      Pattern.compile("(?s)(?<escapes>\\\\)?MD5 ?\\((?<name>.+)\\) ?= (?<hash>\\p{XDigit}{32})");
  private static final Pattern ESCAPE = Pattern.compile("\\\\([\\\\nr])");

  private Md5sumListing() {}

  static boolean begins(String head) {
    return head.lines()
        .filter(line -> !isIgnored(line))
        .findFirst()
        .flatMap(Md5sumListing::parse)
        .isPresent();
  }

  /** Only the given character ends a line, since older versions leave a name's CR as it is. */
  static void read(Reader text, char lineEnd, Listing listing) throws IOException {
    var line = new StringBuilder();
    long number = 1;
    var block = new char[8192];
    try {
      for (int count; (count = text.read(block)) >= 0; ) {
        for (int i = 0; i < count; i++) {
          if (block[i] == lineEnd) {
            add(line.toString(), listing);
            line.setLength(0);
            number++;
          } else if (line.append(block[i]).length() > MAX_LINE) {
            throw new ListingException("it is too long for a line of md5sum");
          }
        }
      }
      add(line.toString(), listing);
    } catch (SavedFileException e) {
      throw e.at("line " + number);
    }
  }

  private static void add(String line, Listing listing) throws IOException {
    if (isIgnored(line)) {
      return;
    }
    Matcher parts =
        parse(line.endsWith("\r") ? line.substring(0, line.length() - 1) : line)
            .orElseThrow(
                () ->
                    new ListingException("it is cut, or no line of md5sum: " + Words.quote(line)));
    String name =
        parts.group("escapes") == null ? parts.group("name") : unescape(parts.group("name"));
    var fields = new ListingFields();
    fields.put("md5", parts.group("hash"));
    listing.add(
        fields
            .toObject(
                ListingFields.asListedByRclone(name.startsWith("./") ? name.substring(2) : name))
            .orElseThrow());
  }

  private static Optional<Matcher> parse(String line) {
    return Stream.of(PLAIN, TAGGED)
        .map(form -> form.matcher(line))
        .filter(Matcher::matches)
        .findFirst();
  }

  private static boolean isIgnored(String line) {
    return line.isBlank() || line.startsWith("#");
  }

  private static String unescape(String name) {
    return ESCAPE
        .matcher(name)
        .replaceAll(
            escape ->
                switch (escape.group(1)) {
                  case "n" -> "\n";
                  case "r" -> "\r";
                  default -> "\\\\";
                });
  }
}

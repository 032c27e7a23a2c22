package io.s3integrity.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.Locale;
import java.util.function.IntPredicate;

/** Keeps a client's text inert in messages and XML. */
public final class Text {
  private static final int MAX_QUOTED_LENGTH = 160;

  private Text() {}

  /** Returns the text capped, in quotes, and with everything but printable ASCII escaped. */
  public static String quote(String text) {
    var out = new StringBuilder("'");
    for (int c : cap(text, MAX_QUOTED_LENGTH).chars().toArray()) {
      if (c >= ' ' && c <= '~') {
        out.append((char) c);
      } else {
        out.append(String.format("\\u%04x", c));
      }
    }
    return out.append('\'').toString();
  }

  public static String cap(String text, int maxLength) {
    return text.length() <= maxLength ? text : text.substring(0, maxLength - 3) + "...";
  }

  /** Escapes element content. Characters that XML cannot hold become U+FFFD. */
  public static String escapeXml(String text) {
    var out = new StringBuilder(text.length());
    for (int c : text.codePoints().toArray()) {
      switch (c) {
        case '&' -> out.append("&amp;");
        case '<' -> out.append("&lt;");
        case '>' -> out.append("&gt;");
        case '\r' -> out.append("&#13;");
        default -> out.appendCodePoint(isXmlCharacter(c) ? c : 0xFFFD);
      }
    }
    return out.toString();
  }

  /** Escapes text for one segment of a path, or one name or value in a query. */
  public static String escapeInUrl(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  private static boolean isXmlCharacter(int c) {
    return c == '\t'
        || c == '\n'
        || (c >= 0x20 && c <= 0xD7FF)
        || (c >= 0xE000 && c <= 0xFFFD)
        || c >= 0x10000;
  }

  /** Tells whether text is a token, as RFC 9110 5.1 has the names of headers. */
  public static boolean isHeaderName(String name) {
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (c <= ' ' || c >= 0x7F || "\"(),/:;<=>?@[\\]{}".indexOf(c) >= 0) {
        return false;
      }
    }
    return !name.isEmpty();
  }

  /** Tells whether text has no control character but tabs, and so cannot end a header's line. */
  public static boolean fitsAHeader(String value) {
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if ((c < ' ' && c != '\t') || c == 0x7F) {
        return false;
      }
    }
    return true;
  }

  /** Returns a name in lower case. One that already is costs less than in the JDK. */
  public static String lowerCase(String name) {
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (c > 0x7F || (c >= 'A' && c <= 'Z')) {
        return name.toLowerCase(Locale.ROOT);
      }
    }
    return name;
  }

  /** Removes spaces and tabs, the only blanks that HTTP allows, from both ends. */
  public static String stripBlanks(String text) {
    return strip(text, Text::isBlank);
  }

  static String strip(String text, IntPredicate unwanted) {
    int start = 0;
    int end = text.length();
    while (start < end && unwanted.test(text.charAt(start))) {
      start++;
    }
    while (end > start && unwanted.test(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isBlank(int c) {
    return c == ' ' || c == '\t';
  }
}

package io.s3integrity.internal.form;

import io.s3integrity.error.MalformedFramingException;
import io.s3integrity.internal.Text;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Reads a header's value such as {@code form-data; name="key"}, with or without the quotes. */
final class ParameterizedValue {
  private final String text;
  private final Map<String, String> parameters = new HashMap<>();

  ParameterizedValue(String text) throws MalformedFramingException {
    this.text = text;
    for (int at = endOfItem(text, 0); at < text.length(); ) {
      at = readParameter(at + 1);
    }
  }

  /** Returns what stands before the parameters, in lower case. */
  static String typeOf(String text) {
    return Text.lowerCase(Text.stripBlanks(text.substring(0, endOfItem(text, 0))));
  }

  Optional<String> parameter(String lowerCaseName) {
    return Optional.ofNullable(parameters.get(lowerCaseName));
  }

  /** Returns where the parameter that begins here ends. */
  private int readParameter(int start) throws MalformedFramingException {
    int end = endOfItem(text, start);
    String[] halves = text.substring(start, end).split("=", 2);
    if (halves.length < 2) {
      return end;
    }
    String value = Text.stripBlanks(halves[1]);
    if (value.startsWith("\"")) {
      int open = text.indexOf('"', start + halves[0].length());
      int close = closingQuote(open);
      value = text.substring(open + 1, close).replace("\\\"", "\"");
      end = endOfItem(text, close);
    }
    if (parameters.put(Text.lowerCase(Text.stripBlanks(halves[0])), value) != null) {
      throw FormErrors.malformed("a header of the form repeats a parameter");
    }
    return end;
  }

  /**
   * Some clients escape a quote with a backslash, and browsers leave a backslash as it is. So a
   * quote closes the value if the parameter ends with it, and one that may be escaped comes last.
   */
  private int closingQuote(int open) throws MalformedFramingException {
    for (int at = open + 1; at < text.length(); at++) {
      if (text.charAt(at) == '"') {
        int next = at + 1;
        while (text.startsWith(" ", next) || text.startsWith("\t", next)) {
          next++;
        }
        if (next == text.length() || (text.charAt(next) == ';' && text.charAt(at - 1) != '\\')) {
          return at;
        }
      }
    }
    throw FormErrors.malformed("a header of the form has a quote that is not closed");
  }

  private static int endOfItem(String text, int from) {
    int semicolon = text.indexOf(';', from);
    return semicolon < 0 ? text.length() : semicolon;
  }
}

package io.s3integrity.internal.form;

import io.s3integrity.error.RequestRefusedException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the JSON of a policy. As S3's guide does, that may have a comma after a last item, and the
 * escapes {@code \$} and {@code \v}. It may not name a member twice.
 */
final class JsonParser {
  /** A policy needs three levels. */
  private static final int MAX_DEPTH = 8;

  private static final Pattern BARE =
      Pattern.compile("true|false|null|-?[0-9]++(\\.[0-9]++)?([eE][+-]?[0-9]++)?");
  private static final String ESCAPES = "\"\\/$bfnrtv";
  private static final String ESCAPED = "\"\\/$\b\f\n\r\t\13";

  private final String text;
  private int at;

  private JsonParser(String text) {
    this.text = text;
  }

  static Json parse(String text) throws RequestRefusedException {
    var parser = new JsonParser(text);
    Json value = parser.value(1);
    parser.skipBlanks();
    require(parser.at == text.length());
    return value;
  }

  private Json value(int depth) throws RequestRefusedException {
    require(depth <= MAX_DEPTH);
    if (take('{')) {
      return members(depth);
    }
    if (take('[')) {
      return array(depth);
    }
    if (take('"')) {
      return new Json.Quoted(restOfString());
    }
    Matcher bare = BARE.matcher(text).region(at, text.length());
    require(bare.lookingAt());
    at = bare.end();
    return new Json.Bare(bare.group());
  }

  private Json members(int depth) throws RequestRefusedException {
    Map<String, Json> members = new LinkedHashMap<>();
    for (boolean mayGoOn = true; !take('}'); mayGoOn = take(',')) {
      require(mayGoOn && take('"'));
      String name = restOfString();
      require(take(':'));
      require(members.put(name, value(depth + 1)) == null);
    }
    return new Json.Members(members);
  }

  private Json array(int depth) throws RequestRefusedException {
    List<Json> items = new ArrayList<>();
    for (boolean mayGoOn = true; !take(']'); mayGoOn = take(',')) {
      require(mayGoOn);
      items.add(value(depth + 1));
    }
    return new Json.Array(items);
  }

  private String restOfString() throws RequestRefusedException {
    var string = new StringBuilder();
    for (char next; (next = next()) != '"'; ) {
      require(next >= ' ');
      string.append(next == '\\' ? escaped() : next);
    }
    return string.toString();
  }

  private char escaped() throws RequestRefusedException {
    char kind = next();
    if (kind != 'u') {
      require(ESCAPES.indexOf(kind) >= 0);
      return ESCAPED.charAt(ESCAPES.indexOf(kind));
    }
    for (int i = 0; i < 4; i++) {
      require(HexFormat.isHexDigit(next()));
    }
    return (char) HexFormat.fromHexDigits(text, at - 4, at);
  }

  private char next() throws RequestRefusedException {
    require(at < text.length());
    return text.charAt(at++);
  }

  /** Moves past any blanks, and past this character if it is next. */
  private boolean take(char wanted) {
    skipBlanks();
    boolean isNext = at < text.length() && text.charAt(at) == wanted;
    at += isNext ? 1 : 0;
    return isNext;
  }

  private void skipBlanks() {
    while (at < text.length() && " \t\r\n".indexOf(text.charAt(at)) >= 0) {
      at++;
    }
  }

  private static void require(boolean isWellFormed) throws RequestRefusedException {
    if (!isWellFormed) {
      throw FormErrors.invalidPolicy("Invalid JSON.");
    }
  }
}

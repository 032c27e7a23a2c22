package io.s3integrity.auth;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.internal.Query;
import io.s3integrity.internal.RequestTarget;
import io.s3integrity.internal.header.S3Errors;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A request's path and query, escaped in the one way in which they are signed. */
final class CanonicalTarget {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final Comparator<Map.Entry<String, String>> ORDER =
      Map.Entry.<String, String>comparingByKey().thenComparing(Map.Entry.comparingByValue());

  private final String path;
  private final List<Map.Entry<String, String>> parameters = new ArrayList<>();

  CanonicalTarget(String text, boolean plusInPathIsSpace) throws RequestRefusedException {
    // A router that cuts a fragment off would take a signature for the key "a#b" as one for "a".
    if (text.indexOf('#') >= 0) {
      throw S3Errors.invalidUri();
    }
    RequestTarget target = RequestTarget.parse(text);
    String sent = target.path().isEmpty() ? "/" : target.path();
    path = escape(plusInPathIsSpace ? sent.replace('+', ' ') : sent, true);
    for (Map.Entry<String, String> pair : Query.pairs(target.query().replace('+', ' '))) {
      parameters.add(Map.entry(escape(pair.getKey(), false), escape(pair.getValue(), false)));
    }
    parameters.sort(ORDER);
  }

  String path() {
    return path;
  }

  /** Returns every parameter, escaped and sorted. */
  List<Map.Entry<String, String>> parameters() {
    return parameters;
  }

  boolean has(String name) {
    return !values(name::equals).isEmpty();
  }

  /** Returns the values of the parameters with such a name, unescaped. */
  List<String> values(Predicate<String> named) {
    List<String> values = new ArrayList<>();
    for (Map.Entry<String, String> parameter : parameters) {
      if (named.test(parameter.getKey())) {
        values.add(URLDecoder.decode(parameter.getValue(), UTF_8));
      }
    }
    return values;
  }

  /** Undoes each escape, and escapes what has to be. It works on bytes, which need not be UTF-8. */
  private static String escape(String text, boolean keepsSlash) throws RequestRefusedException {
    var out = new byte[3 * text.length()];
    int length = 0;
    for (int at = 0; at < text.length(); ) {
      boolean escaped = text.charAt(at) == '%';
      int c = escaped ? hexDigit(text, at + 1) << 4 | hexDigit(text, at + 2) : text.charAt(at);
      at += escaped ? 3 : 1;
      if (c > 0xFF) {
        throw S3Errors.invalidUri();
      }
      if (isUnreserved(c) || (keepsSlash && c == '/')) {
        out[length++] = (byte) c;
      } else {
        out[length++] = '%';
        out[length++] = (byte) HEX.toHighHexDigit(c);
        out[length++] = (byte) HEX.toLowHexDigit(c);
      }
    }
    return new String(out, 0, length, ISO_8859_1);
  }

  private static int hexDigit(String text, int at) throws RequestRefusedException {
    if (at >= text.length() || !HexFormat.isHexDigit(text.charAt(at))) {
      throw S3Errors.invalidUri();
    }
    return HexFormat.fromHexDigit(text.charAt(at));
  }

  private static boolean isUnreserved(int c) {
    return (c >= 'a' && c <= 'z')
        || (c >= 'A' && c <= 'Z')
        || (c >= '0' && c <= '9')
        || c == '-'
        || c == '.'
        || c == '_'
        || c == '~';
  }
}

package io.s3integrity.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The parameters of a request target. */
public final class Query {
  private final Map<String, String> parameters = new HashMap<>();
  private final Set<String> withoutValue = new HashSet<>();

  /** Reads what follows the question mark. */
  public Query(String text) {
    for (Map.Entry<String, String> pair : pairs(text)) {
      String name = decode(pair.getKey());
      parameters.putIfAbsent(name, decode(pair.getValue()));
      if (pair.getValue().isEmpty()) {
        withoutValue.add(name);
      }
    }
  }

  /** Cuts a query into its names and values, which stay escaped and in order. */
  public static List<Map.Entry<String, String>> pairs(String text) {
    if (text.isEmpty()) {
      return List.of();
    }
    List<Map.Entry<String, String>> pairs = new ArrayList<>();
    for (String piece : text.split("&", -1)) {
      if (!piece.isEmpty()) {
        String[] halves = piece.split("=", 2);
        pairs.add(Map.entry(halves[0], halves.length < 2 ? "" : halves[1]));
      }
    }
    return pairs;
  }

  /**
   * Reads a value as a header's, with a character for each byte. It is empty if no header can have
   * it.
   */
  public static Optional<String> headerValue(String escaped) {
    return RequestTarget.unescape(escaped.replace('+', ' '))
        .map(bytes -> Text.stripBlanks(new String(bytes, ISO_8859_1)))
        .filter(Text::fitsAHeader);
  }

  public boolean has(String name) {
    return parameters.containsKey(name);
  }

  /** Tells whether the parameter stands anywhere without a value. */
  public boolean lacksValue(String name) {
    return withoutValue.contains(name);
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(parameters.keySet());
  }

  public Optional<String> get(String name) {
    return Optional.ofNullable(parameters.get(name));
  }

  // A broken escape is for the host's router to refuse; here it is just text that names nothing.
  public static String decode(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException brokenEscape) {
      return text;
    }
  }
}

package io.s3integrity.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The parameters of a request target. */
final class Query {
  private final Map<String, String> parameters = new HashMap<>();

  Query(String target) {
    int start = target.indexOf('?');
    if (start >= 0) {
      for (String parameter : target.substring(start + 1).split("&", -1)) {
        String[] nameAndValue = parameter.split("=", 2);
        parameters.putIfAbsent(
            decode(nameAndValue[0]), nameAndValue.length < 2 ? "" : decode(nameAndValue[1]));
      }
    }
  }

  boolean has(String name) {
    return parameters.containsKey(name);
  }

  boolean hasAny(Set<String> names) {
    return !Collections.disjoint(names, parameters.keySet());
  }

  Optional<String> get(String name) {
    return Optional.ofNullable(parameters.get(name));
  }

  // A broken escape is for the host's router to refuse; here it is just text that names nothing.
  private static String decode(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException brokenEscape) {
      return text;
    }
  }
}

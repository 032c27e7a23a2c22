package io.s3integrity.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The parameters of a request target. */
public final class Query {
  private final Map<String, String> parameters = new HashMap<>();

  /** Reads what follows the question mark. */
  public Query(String text) {
    for (String parameter : text.isEmpty() ? new String[0] : text.split("&", -1)) {
      String[] nameAndValue = parameter.split("=", 2);
      parameters.putIfAbsent(
          decode(nameAndValue[0]), nameAndValue.length < 2 ? "" : decode(nameAndValue[1]));
    }
  }

  public boolean has(String name) {
    return parameters.containsKey(name);
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(parameters.keySet());
  }

  public Optional<String> get(String name) {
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

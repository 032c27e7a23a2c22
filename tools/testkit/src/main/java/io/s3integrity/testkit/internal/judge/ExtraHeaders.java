package io.s3integrity.testkit.internal.judge;

import java.util.HashMap;
import java.util.Map;

/** Adds a header to a set that cannot be changed. */
final class ExtraHeaders {
  private ExtraHeaders() {}

  static Map<String, String> plus(Map<String, String> headers, String name, String value) {
    Map<String, String> all = new HashMap<>(headers);
    all.put(name, value);
    return all;
  }
}

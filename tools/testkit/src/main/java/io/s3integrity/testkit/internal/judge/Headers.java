package io.s3integrity.testkit.internal.judge;

import java.util.HashMap;
import java.util.Map;

/** Builds the headers of a request from several sets. */
public final class Headers {
  private Headers() {}

  static Map<String, String> plus(Map<String, String> headers, String name, String value) {
    Map<String, String> all = new HashMap<>(headers);
    all.put(name, value);
    return all;
  }
}

package io.s3integrity;

import io.s3integrity.http.Headers;
import java.util.Arrays;
import java.util.Objects;

/** Builds headers from "name: value" lines that are separated by semicolons. */
public final class Lines {
  private Lines() {}

  public static Headers headers(String lines) {
    return action ->
        Arrays.stream(Objects.requireNonNullElse(lines, "").split(";"))
            .filter(line -> !line.isBlank())
            .map(line -> line.split(":", 2))
            .forEach(pair -> action.accept(pair[0].strip(), pair[1]));
  }
}

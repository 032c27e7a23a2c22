package io.s3integrity.cli.contract;

import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads times such as 500ms, 1.5s and 2m. A bare number is seconds. */
final class Durations implements ITypeConverter<Duration> {
  private static final Pattern TIME =
      Pattern.compile("(?:pt)?(\\d{1,9}(?:\\.\\d+)?) *(ms|s|secs?|seconds?|m|mins?|minutes?|h)?");

  @Override
  public Duration convert(String text) {
    Matcher time = TIME.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!time.matches()) {
      throw new TypeConversionException("'" + text + "' is no time, such as 500ms, 30s or 2m");
    }
    String unit = Objects.requireNonNullElse(time.group(2), "s");
    long millis =
        switch (unit.charAt(0)) {
          case 's' -> 1000;
          case 'h' -> 3_600_000;
          default -> unit.equals("ms") ? 1 : 60_000;
        };
    return Duration.ofMillis(Math.round(Double.parseDouble(time.group(1)) * millis));
  }
}

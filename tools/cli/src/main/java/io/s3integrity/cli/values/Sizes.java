package io.s3integrity.cli.values;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Sizes as people type and read them. */
public final class Sizes implements ITypeConverter<Long> {
  public static final String HELP =
      "Such as 8MiB, 8M or 8388608. 8MB is 8 MiB too, as the AWS CLI means it.";

  private static final Pattern SIZE =
      Pattern.compile("(?i)(\\d{1,19}(?:\\.\\d{1,12})?)\\h*(?:([KMGT])i?)?(?:B|bytes)?");
  private static final Pattern GROUP_SEPARATOR = Pattern.compile("(?<=\\d)[,_](?=\\d{3}(?!\\d))");
  private static final List<String> UNITS = List.of("bytes", "KiB", "MiB", "GiB", "TiB");

  @Override
  public Long convert(String text) {
    Matcher size = SIZE.matcher(GROUP_SEPARATOR.matcher(PastedValues.clean(text)).replaceAll(""));
    if (size.matches()) {
      int power =
          size.group(2) == null ? 0 : "KMGT".indexOf(size.group(2).toUpperCase(Locale.ROOT)) + 1;
      try {
        long bytes =
            new BigDecimal(size.group(1))
                .multiply(BigDecimal.valueOf(1L << (10 * power)))
                .longValueExact();
        if (bytes > 0) {
          return bytes;
        }
      } catch (ArithmeticException e) {
        // Refused below.
      }
    }
    throw new TypeConversionException("'" + text + "' is not a size such as 8MiB or 8388608");
  }

  /** Returns such text as "8 MiB (8388608 bytes)". */
  public static String exact(long bytes) {
    int power = Math.min(Long.numberOfTrailingZeros(bytes) / 10, UNITS.size() - 1);
    return power == 0 || bytes == 0
        ? bytes + " bytes"
        : (bytes >> (10 * power)) + " " + UNITS.get(power) + " (" + bytes + " bytes)";
  }

  public static String rounded(double bytes) {
    int power = Math.max(0, Math.min(Math.getExponent(bytes) / 10, UNITS.size() - 1));
    return String.format(Locale.ROOT, "%.1f %s", Math.scalb(bytes, -10 * power), UNITS.get(power));
  }
}

package io.s3integrity.internal;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * HTTP's dates, in the three forms of RFC 9110 5.6.7. The day's name is not compared with the date,
 * as the JDK's parsers would: a date that is not understood turns its condition off.
 */
public final class HttpDate {
  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
  private static final String WEEKDAY = "(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}";
  private static final String TIME =
      "(?<hour>\\d\\d):(?<minute>\\d\\d)(?::(?<second>[0-5]\\d|60))?";

  /** {@code Sun, 06 Nov 1994 08:49:37 GMT}, and RFC 850's {@code Sunday, 06-Nov-94 ...}. */
  private static final Pattern DAY_FIRST =
      Pattern.compile(
          "(?:"
              + WEEKDAY
              + ", )?(?<day>\\d\\d?)[ -](?<month>[a-z]{3})[ -](?<year>\\d{4}|\\d\\d) "
              + TIME
              + " (?:gmt|utc|(?<offset>[+-]\\d\\d(?:\\d\\d)?))");

  /** C's asctime: {@code Sun Nov 6 08:49:37 1994}, with two blanks before a short day. */
  private static final Pattern MONTH_FIRST =
      Pattern.compile(
          WEEKDAY + " (?<month>[a-z]{3})  ?(?<day>\\d\\d?) " + TIME + " (?<year>\\d{4})");

  private static final DateTimeFormatter PREFERRED =
      DateTimeFormatter.ofPattern("EEE, dd MMM uuuu HH:mm:ss 'GMT'", Locale.US)
          .withZone(ZoneOffset.UTC);

  private HttpDate() {}

  public static String format(Instant time) {
    return PREFERRED.format(time);
  }

  /** Reads a date. The present tells the century of a year that has two digits. */
  public static Optional<Instant> parse(String text, Instant now) {
    String lowerCase = text.toLowerCase(Locale.ROOT);
    Matcher dayFirst = DAY_FIRST.matcher(lowerCase);
    Matcher monthFirst = MONTH_FIRST.matcher(lowerCase);
    try {
      if (dayFirst.matches()) {
        String offset = dayFirst.group("offset");
        Instant date =
            local(dayFirst, now).toInstant(offset == null ? ZoneOffset.UTC : ZoneOffset.of(offset));
        return Optional.of(date).filter(HttpDate::hasFourDigitYear);
      }
      return monthFirst.matches()
          ? Optional.of(local(monthFirst, now).toInstant(ZoneOffset.UTC))
          : Optional.empty();
    } catch (DateTimeException noSuchDate) {
      return Optional.empty();
    }
  }

  private static LocalDateTime local(Matcher date, Instant now) {
    if (date.group("year").length() == 4) {
      return inYear(number(date, "year"), date);
    }
    LocalDateTime latest = LocalDateTime.ofInstant(now, ZoneOffset.UTC).plusYears(50);
    int year = latest.getYear() - Math.floorMod(latest.getYear() - number(date, "year"), 100);
    return inYear(inYear(year, date).isAfter(latest) ? year - 100 : year, date);
  }

  private static LocalDateTime inYear(int year, Matcher date) {
    return LocalDateTime.of(
        year,
        MONTHS.indexOf(date.group("month")) + 1,
        number(date, "day"),
        number(date, "hour"),
        number(date, "minute"),
        // Java has no leap seconds.
        date.group("second") == null ? 0 : Math.min(number(date, "second"), 59));
  }

  /** An offset can move a date into a year that cannot be written back. */
  private static boolean hasFourDigitYear(Instant date) {
    int year = date.atOffset(ZoneOffset.UTC).getYear();
    return year >= 0 && year <= 9999;
  }

  private static int number(Matcher date, String group) {
    return Integer.parseInt(date.group(group));
  }
}

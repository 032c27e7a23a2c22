package io.s3integrity.internal.signing;

import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.S3Error;
import io.s3integrity.internal.HttpDate;
import io.s3integrity.internal.Numbers;
import io.s3integrity.internal.header.HeaderIndex;
import java.time.Clock;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;

/**
 * When a request says that it was signed.
 *
 * @param sent as the client wrote it
 * @param timestamp in the form {@code 20130524T000000Z}
 */
public record SigningTime(String sent, String timestamp, Instant instant) {
  private static final DateTimeFormatter FORMAT =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  /** Reads {@code x-amz-date}, or else {@code Date}. Either may be in one of HTTP's forms. */
  public static SigningTime of(HeaderIndex headers, Clock clock) throws InvalidHeaderException {
    return headers
        .get("x-amz-date")
        .or(() -> headers.get("date"))
        .flatMap(text -> fromTimestamp(text).or(() -> fromHttpDate(text, clock)))
        .orElseThrow(() -> unreadable(headers));
  }

  public static InvalidHeaderException unreadable(HeaderIndex headers) {
    return headers.refuse(
        "x-amz-date",
        S3Error.of(
            403, "AccessDenied", "AWS authentication requires a valid Date or x-amz-date header"));
  }

  public static Optional<SigningTime> fromTimestamp(String text) {
    boolean hasForm =
        text.length() == 16
            && Numbers.isDigits(text, 0, 8)
            && text.charAt(8) == 'T'
            && Numbers.isDigits(text, 9, 15)
            && text.charAt(15) == 'Z';
    if (!hasForm) {
      return Optional.empty();
    }
    try {
      // FORMAT takes several times as long to parse.
      var time =
          LocalDateTime.of(
              twoDigits(text, 0) * 100 + twoDigits(text, 2),
              twoDigits(text, 4),
              twoDigits(text, 6),
              twoDigits(text, 9),
              twoDigits(text, 11),
              twoDigits(text, 13));
      return Optional.of(new SigningTime(text, text, time.toInstant(ZoneOffset.UTC)));
    } catch (DateTimeException noSuchTime) {
      return Optional.empty();
    }
  }

  private static Optional<SigningTime> fromHttpDate(String text, Clock clock) {
    return HttpDate.parse(text, clock.instant())
        .map(instant -> new SigningTime(text, FORMAT.format(instant), instant));
  }

  private static int twoDigits(String text, int start) {
    return (text.charAt(start) - '0') * 10 + text.charAt(start + 1) - '0';
  }
}

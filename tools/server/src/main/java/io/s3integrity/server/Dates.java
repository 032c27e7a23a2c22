package io.s3integrity.server;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** The two ways in which S3 writes a time. */
final class Dates {
  private static final DateTimeFormatter HTTP = format("EEE, dd MMM uuuu HH:mm:ss 'GMT'");
  private static final DateTimeFormatter XML = format("uuuu-MM-dd'T'HH:mm:ss'.000Z'");

  private Dates() {}

  static String http(Instant time) {
    return HTTP.format(time);
  }

  static String xml(Instant time) {
    return XML.format(time);
  }

  private static DateTimeFormatter format(String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.US).withZone(ZoneOffset.UTC);
  }
}

package io.s3integrity.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.testing.SeededProperty;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpDateTest {
  private static final Instant NOW = Instant.parse("2026-06-01T00:00:00Z");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Sun, 06 Nov 1994 08:49:37 GMT | 1994-11-06T08:49:37Z
      Sunday, 06-Nov-94 08:49:37 GMT | 1994-11-06T08:49:37Z
      Sun Nov  6 08:49:37 1994 | 1994-11-06T08:49:37Z
      Mon, 06 Nov 1994 08:49:37 GMT | 1994-11-06T08:49:37Z
      SUN, 6 NOV 1994 08:49:37 UTC | 1994-11-06T08:49:37Z
      Sun, 06-Nov-1994 08:49:37 GMT | 1994-11-06T08:49:37Z
      06 Nov 1994 09:49 +0100 | 1994-11-06T08:49:00Z
      Sat, 31 Dec 2016 23:59:60 GMT | 2016-12-31T23:59:59Z
      Sunday, 31-May-76 00:00:00 GMT | 2076-05-31T00:00:00Z
      Wednesday, 02-Jun-76 00:00:00 GMT | 1976-06-02T00:00:00Z
      Tuesday, 29-Feb-00 00:00:00 GMT | 2000-02-29T00:00:00Z
      Sun, 31 Feb 1994 08:49:37 GMT |
      Sun, 06 Nob 1994 08:49:37 GMT |
      Sun, 06 Nov 1994 25:49:37 GMT |
      Sun, 06 Nov 1994 08:49:37 PST |
      Sun, 06 Nov 1994 08:49:37 +9900 |
      Sun, ٠٦ Nov 1994 08:49:37 GMT |
      Fri, 31 Dec 9999 23:59:59 -0100 |
      Sun, 06 Nov 1994 08:49:37 GMT, Sun, 06 Nov 1994 08:49:37 GMT |
      1994-11-06T08:49:37Z |
      """)
  void reads(String text, Instant expected) {
    assertThat(HttpDate.parse(text, NOW)).isEqualTo(Optional.ofNullable(expected));
  }

  @SeededProperty
  void readsWhatTheJdkWritesInEachForm(
      @ForAll @LongRange(min = -1_500_000_000, max = 1_500_000_000) long secondsFromNow) {
    Instant date = NOW.plusSeconds(secondsFromNow);
    for (String form :
        List.of(
            "EEE, dd MMM uuuu HH:mm:ss 'GMT'",
            "EEEE, dd-MMM-uu HH:mm:ss 'GMT'",
            "EEE MMM ppd HH:mm:ss uuuu")) {
      String text =
          DateTimeFormatter.ofPattern(form, Locale.US).format(date.atOffset(ZoneOffset.UTC));
      assertThat(HttpDate.parse(text, NOW)).as(text).contains(date);
    }
  }
}

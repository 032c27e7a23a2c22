package io.s3integrity.object;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.ETag;
import io.s3integrity.Lines;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Profile;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WriteConditionsTest {
  private static final ETag CURRENT = Records.SINGLE.etag();
  private static final Instant MODIFIED = Instant.parse("2013-05-24T00:00:00.5Z");

  private static String outcome(String operation, String lines, Profile profile) {
    Headers headers = Lines.headers(lines.replace("$", CURRENT.toQuoted()));
    try {
      WriteConditions conditions =
          switch (operation) {
            case "put" -> WriteConditions.ofPut(headers, profile);
            case "copy" -> WriteConditions.ofCopy(headers, profile);
            case "complete" -> WriteConditions.ofComplete(headers);
            default -> WriteConditions.ofDelete(headers, profile);
          };
      conditions.check("k", Optional.of(new WriteConditions.Current(CURRENT, MODIFIED)));
      return conditions.isEmpty() ? "none" : "ok";
    } catch (IntegrityException e) {
      return Integer.toString(e.status());
    }
  }

  /**
   * The outcomes of PutObject, CopyObject, Complete and DeleteObject, where the key has an object.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      A: b | none none none none |
      If-Match: $ | ok ok ok ok |
      If-Match: "stale" | 412 412 412 412 |
      If-Match: W/$ | 412 412 412 412 |
      If-Match: | 412 412 412 412 |
      If-Match: "stale", $ | ok ok ok ok | 412 412 ok 412
      If-Match: "stale"; If-Match: $ | ok ok ok ok | 412 412 ok 412
      If-Match: $, | ok ok ok ok | 412 412 ok 412
      If-Match: * | 501 501 ok ok |
      If-None-Match: * | 412 412 412 412 |
      If-Match: "*" | 412 412 412 412 |
      If-None-Match: "*" | 501 501 501 501 |
      If-None-Match: "other" | 501 501 ok ok |
      If-None-Match: W/$ | 501 501 412 412 |
      If-Match: $; If-None-Match: * | 501 501 412 412 |
      If-Unmodified-Since: Sun, 06 Nov 1994 08:49:37 GMT | 412 412 none 412 |
      If-Unmodified-Since: Fri, 24 May 2013 00:00:00 GMT | ok ok none ok |
      If-Unmodified-Since: Sun, 06 Nov 1994 08:49:37 GMT; If-Match: $ | ok ok ok ok |
      If-Unmodified-Since: never | none none none none |
      If-Modified-Since: Sun, 06 Nov 1994 08:49:37 GMT; If-Range: "stale" | none none none none |
      X-Amz-If-Match-Size: 5 | 501 501 none 501 |
      x-amz-if-match-last-modified-time: x; If-Match: $ | 501 501 ok 501 |
      """)
  void eachOperationTakesItsOwnConditions(String lines, String compatible, String strict) {
    for (Profile profile : Profile.values()) {
      assertThat(List.of("put", "copy", "complete", "delete"))
          .map(operation -> outcome(operation, lines, profile))
          .containsExactly(
              (profile == Profile.STRICT && strict != null ? strict : compatible).split(" "));
    }
  }

  @Test
  void aConditionOfADeleteListThatIsNotKnownIsRefused() {
    var object = new DeleteRequest.Target("k", Optional.empty(), Map.of("Other", "x"));

    assertThatThrownBy(() -> WriteConditions.ofDelete(object, Profile.COMPATIBLE))
        .hasMessageStartingWith("NotImplemented");
  }

  @Test
  void aMissingObjectIsNamed() throws IOException {
    var conditions = WriteConditions.ofPut(Lines.headers("If-Match: x"), Profile.STRICT);

    assertThatThrownBy(() -> conditions.check("a<b", Optional.empty()))
        .isInstanceOfSatisfying(
            IntegrityException.class,
            e -> assertThat(e.toXml()).contains("<Code>NoSuchKey</Code>", "<Key>a&lt;b</Key>"));
  }
}

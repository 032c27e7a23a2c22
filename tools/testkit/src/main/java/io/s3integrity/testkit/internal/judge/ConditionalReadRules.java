package io.s3integrity.testkit.internal.judge;

import static io.s3integrity.testkit.Outcome.OTHER_ANSWER;

import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.internal.judge.Trial.Over;
import io.s3integrity.testkit.internal.wire.Client;
import io.s3integrity.testkit.internal.wire.ObjectSpec;
import io.s3integrity.testkit.internal.wire.ServerResponse;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a server has to answer to a GetObject or HeadObject that has a condition. */
record ConditionalReadRules(Trial trial, ObjectSpec object) {
  private static final String LONG_AGO = "Sat, 01 Jan 2000 00:00:00 GMT";

  void ifMatch() throws Over {
    String etag = trial.key.storeForETag(object);
    requireObject(Map.of("if-match", etag), "If-Match in a read");
    requireFailed(Map.of("if-match", TrialKey.OTHER_ETAG), "with If-Match of another ETag");
  }

  void ifNoneMatch() throws Over {
    String etag = trial.key.storeForETag(object);
    requireObject(Map.of("if-none-match", TrialKey.OTHER_ETAG), "If-None-Match in a read");
    requireNotModified(Map.of("if-none-match", etag), "with If-None-Match of its ETag");
  }

  void ifModifiedSince() throws Over {
    trial.key.store(object);
    ServerResponse read = requireObject(Map.of("if-modified-since", LONG_AGO), "If-Modified-Since");
    String modified = lastModified(read);
    // S3 rounds the time up, and ignores this condition while its date is in the future.
    if (isAfter(modified, read.header("date"))) {
      Client.sleep(Duration.ofSeconds(1));
    }
    requireNotModified(
        Map.of("if-modified-since", modified), "with If-Modified-Since of its Last-Modified");
  }

  void ifUnmodifiedSince() throws Over {
    String etag = trial.key.storeForETag(object);
    String modified = lastModified(trial.key.get(Map.of(), ""));
    requireObject(Map.of("if-unmodified-since", modified), "If-Unmodified-Since");
    requireFailed(Map.of("if-unmodified-since", LONG_AGO), "with If-Unmodified-Since of long ago");
    trial.requireSuccess(
        trial.key.request("GET", Map.of("if-unmodified-since", LONG_AGO, "if-match", etag)),
        "a read whose true If-Match overrides If-Unmodified-Since");
  }

  private ServerResponse requireObject(Map<String, String> condition, String call) throws Over {
    ServerResponse answer = trial.tryOut(trial.key.request("GET", condition), call);
    new AnswerValues(trial, "").requireBytes(object.payload(), answer);
    return answer;
  }

  private void requireFailed(Map<String, String> condition, String what) throws Over {
    for (String method : methods()) {
      trial.requireError(
          trial.key.request(method, condition), Refusal.PRECONDITION_FAILED, by(method, what));
    }
  }

  private void requireNotModified(Map<String, String> condition, String what) throws Over {
    for (String method : methods()) {
      ServerResponse answer = trial.send(trial.key.request(method, condition), by(method, what));
      if (answer.status != 304) {
        throw trial.end(
            Finding.of(OTHER_ANSWER, by(method, what) + " should get 304, and got", answer));
      }
    }
  }

  private List<String> methods() {
    return trial.asks(Feature.HEAD_OBJECT) ? List.of("GET", "HEAD") : List.of("GET");
  }

  private String lastModified(ServerResponse read) throws Over {
    return read.header("last-modified")
        .orElseThrow(() -> trial.end(Finding.of(OTHER_ANSWER, "GetObject gave no Last-Modified")));
  }

  private static String by(String method, String what) {
    return "a " + method + " " + what;
  }

  private static boolean isAfter(String time, Optional<String> other) {
    try {
      return other.isPresent() && instant(time).isAfter(instant(other.get()));
    } catch (DateTimeParseException e) {
      return false;
    }
  }

  private static Instant instant(String time) {
    return DateTimeFormatter.RFC_1123_DATE_TIME.parse(time, Instant::from);
  }
}

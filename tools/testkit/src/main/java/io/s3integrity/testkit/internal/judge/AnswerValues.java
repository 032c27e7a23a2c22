package io.s3integrity.testkit.internal.judge;

import static io.s3integrity.testkit.Outcome.DAMAGE;
import static io.s3integrity.testkit.Outcome.OTHER_ANSWER;

import io.s3integrity.testkit.Algorithm;
import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.internal.judge.Trial.Over;
import io.s3integrity.testkit.internal.wire.ObjectSpec;
import io.s3integrity.testkit.internal.wire.ServerResponse;
import java.util.Arrays;
import java.util.Optional;

/**
 * Compares the values in an answer with the right ones.
 *
 * @param place follows the name of a wrong value, as in "the ETag in HeadObject"
 */
record AnswerValues(Trial trial, String place) {
  void requireBytes(byte[] content, ServerResponse answer) throws Over {
    int difference = Arrays.mismatch(content, answer.body);
    if (difference >= 0) {
      throw trial.end(
          Finding.of(
              DAMAGE,
              content.length
                  + " bytes"
                  + place
                  + " were sent, and "
                  + answer.body.length
                  + " came back that differ at offset "
                  + difference));
    }
  }

  void require(String name, Object expected, Optional<String> actual) {
    difference(name, expected.toString(), actual).ifPresent(trial::note);
  }

  void requireETag(String etag, Optional<String> actual) {
    difference("the ETag", etag, actual)
        .ifPresent(finding -> trial.note(finding.unlessWithout(Feature.MD5_ETAGS)));
  }

  /** Compares the header of the object's algorithm, if it has one. */
  void requireChecksum(ObjectSpec object, ServerResponse answer) {
    requireChecksum(
        object.checksum(), object.algorithm().map(Algorithm::headerName).flatMap(answer::header));
  }

  void requireChecksum(Optional<String> checksum, Optional<String> actual) {
    checksum
        .flatMap(expected -> difference("the checksum", expected, actual))
        .ifPresent(finding -> trial.note(finding.unlessWithout(Feature.STORED_CHECKSUMS)));
  }

  private Optional<Finding> difference(String name, String expected, Optional<String> actual) {
    if (actual.equals(Optional.of(expected))) {
      return Optional.empty();
    }
    String got = actual.map(ServerResponse::printable).orElse("absent");
    return Optional.of(
        Finding.of(OTHER_ANSWER, name + place + " should be " + expected + ", and is " + got));
  }
}

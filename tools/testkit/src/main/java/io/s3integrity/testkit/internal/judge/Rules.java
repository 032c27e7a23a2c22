package io.s3integrity.testkit.internal.judge;

import static io.s3integrity.testkit.Outcome.DAMAGE;
import static io.s3integrity.testkit.Outcome.OTHER_ANSWER;
import static io.s3integrity.testkit.Outcome.REFUSED_VALID;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.testkit.Algorithm;
import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.internal.judge.Trial.Over;
import io.s3integrity.testkit.internal.wire.Answer;
import io.s3integrity.testkit.internal.wire.PutSpec;
import io.s3integrity.testkit.internal.wire.Request;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;

/** What a server has to do with a PutObject. */
record Rules(Trial trial) {
  private static final String OLD_CONTENT = "the object from before";

  void storesWhole(PutSpec upload) throws Over {
    requireETag(upload.etag(), put(upload, trial.key));
    requireObject(upload.payload(), upload.etag(), upload.algorithm(), upload.checksum());
  }

  /** The request is sent twice: to a new key, and over an object. */
  public void refuses(Request request, int status, String code, String what) throws Over {
    trial.requireError(request, status, code, what);
    requireAbsent();
    trial.requireSuccess(
        trial.bucket.request("PUT", trial.key, Map.of(), OLD_CONTENT), "a plain PutObject");
    trial.requireError(request, status, code, what);
    if (!Arrays.equals(get(Map.of()).body, OLD_CONTENT.getBytes(UTF_8))) {
      throw trial.end(Finding.of(DAMAGE, "a refused upload changed the old object"));
    }
  }

  public Answer put(PutSpec upload, String target) throws Over {
    return trial.requireSuccess(upload.toRequest(trial.bucket.server, target), "a valid upload");
  }

  void requireObject(
      byte[] content, String etag, Optional<Algorithm> algorithm, Optional<String> checksum)
      throws Over {
    boolean wantsChecksum = algorithm.isPresent() && trial.asks(Feature.STORED_CHECKSUMS);
    Answer object = get(wantsChecksum ? Map.of("x-amz-checksum-mode", "ENABLED") : Map.of());
    requireBody(content, object);
    requireETag(etag, object);
    Optional<String> stored = algorithm.flatMap(each -> object.header(each.headerName()));
    if (!stored.equals(checksum)) {
      differs("the checksum", checksum.orElseThrow(), stored, Feature.STORED_CHECKSUMS);
    }
  }

  void requireContent(byte[] content) throws Over {
    requireBody(content, get(Map.of()));
  }

  private void requireBody(byte[] content, Answer object) throws Over {
    int difference = Arrays.mismatch(content, object.body);
    if (difference >= 0) {
      throw trial.end(
          Finding.of(
              DAMAGE,
              content.length
                  + " bytes were sent, and "
                  + object.body.length
                  + " came back that differ at offset "
                  + difference));
    }
  }

  void requireETag(String etag, Answer answer) {
    if (!answer.etag().equals(Optional.of(etag))) {
      differs("the ETag", etag, answer.etag(), Feature.MD5_ETAGS);
    }
  }

  void requireAbsent() throws Over {
    Answer answer = trial.send(trial.bucket.request("GET", trial.key, Map.of(), ""), "GetObject");
    // S3 itself gives 403 for a missing key to those who may not list the bucket.
    if (answer.status / 100 != 4) {
      throw trial.end(
          Finding.of(
              answer.isSuccess() ? DAMAGE : OTHER_ANSWER,
              "a refused upload must store nothing, but GetObject got",
              answer));
    }
  }

  private Answer get(Map<String, String> headers) throws Over {
    Answer answer = trial.send(trial.bucket.request("GET", trial.key, headers, ""), "GetObject");
    if (answer.status / 100 != 2) {
      throw trial.end(
          Finding.of(
              answer.status == 404 ? DAMAGE : REFUSED_VALID,
              "GetObject of a stored object got",
              answer));
    }
    return answer;
  }

  private void differs(String what, String expected, Optional<String> actual, Feature feature) {
    String got = actual.map(Answer::printable).orElse("absent");
    trial.note(
        Finding.of(OTHER_ANSWER, what + " should be " + expected + ", and is " + got)
            .unlessWithout(feature));
  }
}

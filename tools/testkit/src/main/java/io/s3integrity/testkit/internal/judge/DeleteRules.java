package io.s3integrity.testkit.internal.judge;

import static io.s3integrity.testkit.Outcome.OTHER_ANSWER;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.testkit.Algorithm;
import io.s3integrity.testkit.internal.judge.Trial.Over;
import io.s3integrity.testkit.internal.wire.ObjectSpec;
import io.s3integrity.testkit.internal.wire.ServerResponse;
import java.util.Map;
import java.util.function.Function;

/** What a server has to do with a DeleteObjects, whose damaged list could name the wrong keys. */
record DeleteRules(Trial trial, ObjectSpec object) {
  void refusesWrongContentMd5() throws Over {
    refusesWrongDigest(list -> Map.of("content-md5", Algorithm.MD5.checksum(list)), "Content-MD5");
  }

  /** The list has a checksum of the object's algorithm. */
  void refusesWrongChecksum() throws Over {
    Algorithm algorithm = object.algorithm().orElseThrow();
    refusesWrongDigest(
        list ->
            Map.of(
                "x-amz-sdk-checksum-algorithm",
                algorithm.name(),
                algorithm.headerName(),
                algorithm.checksum(list)),
        "a checksum");
  }

  private void refusesWrongDigest(Function<byte[], Map<String, String>> digest, String name)
      throws Over {
    String list =
        "<Delete xmlns=\"http://s3.amazonaws.com/doc/2006-03-01/\"><Object><Key>"
            + trial.bucket.keyOf(trial.key.path())
            + "</Key></Object></Delete>";
    String target = trial.bucket.path + "?delete";
    trial.key.store(object);
    trial.tryOut(
        trial.bucket.request("POST", target, digest.apply(list.getBytes(UTF_8)), list),
        "DeleteObjects with " + name);
    ServerResponse deleted = trial.send(trial.key.request("GET", Map.of()), "GetObject");
    if (deleted.status / 100 != 4) {
      throw trial.end(Finding.of(OTHER_ANSWER, "after DeleteObjects, GetObject got", deleted));
    }
    trial.key.putOlder();
    byte[] otherList = list.replace("<Key>", "<Key>another-").getBytes(UTF_8);
    trial.requireError(
        trial.bucket.request("POST", target, digest.apply(otherList), list),
        new Refusal(400, "BadDigest"),
        "a DeleteObjects with the digest of another list");
    trial.key.requireOlder("a refused DeleteObjects");
  }
}

package io.s3integrity.testkit.internal.judge;

import static io.s3integrity.testkit.Outcome.DAMAGE;
import static io.s3integrity.testkit.Outcome.OTHER_ANSWER;
import static io.s3integrity.testkit.Outcome.REFUSED_VALID;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.internal.judge.Trial.Over;
import io.s3integrity.testkit.internal.wire.MultipartSpec;
import io.s3integrity.testkit.internal.wire.ObjectSpec;
import io.s3integrity.testkit.internal.wire.PutSpec;
import io.s3integrity.testkit.internal.wire.Request;
import io.s3integrity.testkit.internal.wire.RequestWriter;
import io.s3integrity.testkit.internal.wire.ServerResponse;
import java.util.Arrays;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;

/** A key that one trial has to itself, and the checks of what it holds. */
record TrialKey(Trial trial, String path) {
  static final Map<String, String> WITH_CHECKSUM = Map.of("x-amz-checksum-mode", "ENABLED");

  /** An ETag in quotes that no object of the contract has. */
  static final String OTHER_ETAG = '"' + DigestUtils.md5Hex("no object") + '"';

  private static final String OLDER_CONTENT = "the object from before";

  Request request(String method, Map<String, String> headers) {
    return trial.bucket.request(method, path, headers, "");
  }

  Request request(String method, String query, Map<String, String> headers) {
    return trial.bucket.request(method, path + "?" + query, headers, "");
  }

  /** Returns the header that makes this key the source of a copy. */
  Map<String, String> asSource() {
    return Map.of("x-amz-copy-source", trial.bucket.name + "/" + trial.bucket.keyOf(path));
  }

  /** Stores an object whole or in parts. Other tests judge that, so this one only needs it done. */
  ServerResponse store(ObjectSpec object) throws Over {
    if (object instanceof MultipartSpec inParts) {
      var open = OpenUpload.create(this, inParts);
      return open.complete(open.putParts());
    }
    return new PutRules(trial).put((PutSpec) object, path);
  }

  /** Stores an upload that is sent whole, and returns its ETag as a condition names it. */
  String storeForETag(ObjectSpec object) throws Over {
    return quotedETag(store(object));
  }

  String quotedETag(ServerResponse stored) throws Over {
    return '"' + trial.requirePresent(stored.etag(), "PutObject gave no ETag") + '"';
  }

  /** Stores an object that is only there to be read, copied or replaced. */
  ServerResponse put(byte[] content) throws Over {
    return trial.requireSuccess(putRequest(Map.of(), content), "a plain PutObject");
  }

  Request putRequest(Map<String, String> headers, byte[] content) {
    return RequestWriter.plain(trial.bucket.server, "PUT", path, headers, content);
  }

  /** Stores an object that a later step has to leave alone. */
  ServerResponse putOlder() throws Over {
    return put(OLDER_CONTENT.getBytes(UTF_8));
  }

  /** The culprit is the step that had to leave it alone. */
  void requireOlder(String culprit) throws Over {
    ServerResponse answer = trial.send(request("GET", Map.of()), "GetObject");
    if (answer.status == 404) {
      throw trial.end(
          Finding.of(DAMAGE, culprit + " destroyed the older object: GetObject got", answer));
    }
    if (answer.status / 100 != 2) {
      throw trial.end(
          Finding.of(REFUSED_VALID, "after " + culprit + ", the older object got", answer));
    }
    if (!Arrays.equals(answer.body, OLDER_CONTENT.getBytes(UTF_8))) {
      throw trial.end(Finding.of(DAMAGE, culprit + " changed the older object"));
    }
  }

  void requireAbsent(String culprit) throws Over {
    ServerResponse answer = trial.send(request("GET", Map.of()), "GetObject");
    // S3 itself gives 403 for a missing key to those who may not list the bucket.
    if (answer.status / 100 != 4) {
      throw trial.end(
          Finding.of(
              answer.isSuccess() ? DAMAGE : OTHER_ANSWER,
              culprit + " must store nothing, but GetObject got",
              answer));
    }
  }

  /** The place follows the name of a wrong value in its finding, as in "the ETag of the copy". */
  void requireObject(ObjectSpec object, String place) throws Over {
    boolean wantsChecksum = object.algorithm().isPresent() && trial.asks(Feature.STORED_CHECKSUMS);
    ServerResponse answer = get(wantsChecksum ? WITH_CHECKSUM : Map.of(), place);
    var values = new AnswerValues(trial, place);
    values.requireBytes(object.payload(), answer);
    values.requireETag(object.etag(), answer.etag());
    values.requireChecksum(object, answer);
  }

  void requireContent(byte[] content, String place) throws Over {
    new AnswerValues(trial, place).requireBytes(content, get(Map.of(), place));
  }

  ServerResponse get(Map<String, String> headers, String place) throws Over {
    ServerResponse answer = trial.send(request("GET", headers), "GetObject");
    if (answer.status / 100 != 2) {
      throw trial.end(
          Finding.of(
              answer.status == 404 ? DAMAGE : REFUSED_VALID,
              "GetObject" + (place.isEmpty() ? " of a stored object" : place) + " got",
              answer));
    }
    return answer;
  }
}

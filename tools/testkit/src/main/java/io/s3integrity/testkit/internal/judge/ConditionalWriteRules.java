package io.s3integrity.testkit.internal.judge;

import static io.s3integrity.testkit.Outcome.DAMAGE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.testkit.internal.judge.Trial.Over;
import io.s3integrity.testkit.internal.wire.MultipartKind;
import io.s3integrity.testkit.internal.wire.MultipartSpec;
import io.s3integrity.testkit.internal.wire.ObjectSpec;
import io.s3integrity.testkit.internal.wire.PutSpec;
import io.s3integrity.testkit.internal.wire.Request;
import io.s3integrity.testkit.internal.wire.ServerResponse;
import io.s3integrity.testkit.internal.wire.UploadShape;
import java.util.List;
import java.util.Map;

/** What a server has to do with a write that has a condition. Only the upload's bytes are used. */
record ConditionalWriteRules(Trial trial, ObjectSpec object) {
  /** The calls that make an object. */
  enum Write {
    PUT("PutObject"),
    COPY("CopyObject"),
    COMPLETE("CompleteMultipartUpload");

    private final String call;

    Write(String call) {
      this.call = call;
    }
  }

  private static final String WRITTEN = " of a write whose condition holds";

  void ifNoneMatch(Write write) throws Over {
    trial.tryOut(prepare(write, trial.key, "if-none-match", "*"), "If-None-Match in " + write.call);
    trial.key.requireContent(object.payload(), WRITTEN);
    trial.key.putOlder();
    trial.requireError(
        prepare(write, trial.key, "if-none-match", "*"),
        Refusal.PRECONDITION_FAILED,
        "a write with If-None-Match: * over an object");
    trial.key.requireOlder("a refused write");
  }

  void ifMatch(Write write) throws Over {
    String first = trial.key.quotedETag(trial.key.put("the first object".getBytes(UTF_8)));
    trial.tryOut(prepare(write, trial.key, "if-match", first), "If-Match in " + write.call);
    trial.key.requireContent(object.payload(), WRITTEN);
    trial.key.putOlder();
    trial.requireError(
        prepare(write, trial.key, "if-match", first),
        Refusal.PRECONDITION_FAILED,
        "a write with If-Match of an earlier ETag");
    trial.key.requireOlder("a refused write");
    TrialKey unused = trial.newKey();
    trial.requireError(
        prepare(write, unused, "if-match", first),
        new Refusal(404, "NoSuchKey"),
        "a write with If-Match to a key that has no object");
    unused.requireAbsent("a refused write");
  }

  void letsOneWriterWin() throws Over {
    trial.tryOut(
        prepare(Write.PUT, trial.newKey(), "if-none-match", "*"), "If-None-Match in PutObject");
    byte[] other = object.payload();
    other[0] ^= 1;
    List<byte[]> contents = List.of(object.payload(), other);
    List<Request> puts =
        contents.stream()
            .map(each -> trial.key.putRequest(Map.of("if-none-match", "*"), each))
            .toList();
    String what = "two writers with If-None-Match: *";
    List<ServerResponse> answers = trial.answered(() -> trial.bucket.race(puts), "one of " + what);
    if (answers.stream().allMatch(ServerResponse::isSuccess)) {
      throw trial.end(Finding.of(DAMAGE, what + " both got", answers.get(0)));
    }
    int winner = answers.get(0).isSuccess() ? 0 : 1;
    trial.requireSuccess(answers.get(winner), "neither of " + what + " won, and one");
    ServerResponse lost = answers.get(1 - winner);
    // S3 answers 409 while the winner's write is still under way.
    if (lost.status != 409) {
      trial.requireError(puts.get(0), lost, Refusal.PRECONDITION_FAILED, "the loser of " + what);
    }
    trial.key.requireContent(contents.get(winner), " of the writer that won");
  }

  /** Does the steps before the write, and returns the write. */
  private Request prepare(Write write, TrialKey key, String condition, String value) throws Over {
    return switch (write) {
      case PUT -> key.putRequest(Map.of(condition, value), object.payload());
      case COPY -> {
        TrialKey source = trial.newKey();
        source.put(object.payload());
        yield key.request("PUT", ExtraHeaders.plus(source.asSource(), condition, value));
      }
      case COMPLETE -> {
        PutSpec part = object.parts().get(0).reshaped(UploadShape.PLAIN);
        var open = OpenUpload.create(key, MultipartSpec.ofOnePart(MultipartKind.PLAIN, part));
        yield open.completion(Map.of(condition, value), open.putParts());
      }
    };
  }
}

package io.s3integrity.testkit.internal.judge;

import static io.s3integrity.testkit.Outcome.DAMAGE;

import io.s3integrity.testkit.internal.judge.Trial.Over;
import io.s3integrity.testkit.internal.wire.PutSpec;
import io.s3integrity.testkit.internal.wire.Request;
import io.s3integrity.testkit.internal.wire.ServerResponse;

/** What a server has to do with a PutObject. */
record PutRules(Trial trial) {
  void storesWhole(PutSpec upload) throws Over {
    new AnswerValues(trial, "").requireETag(upload.etag(), put(upload, trial.key.path()).etag());
    trial.key.requireObject(upload, "");
  }

  /** The request is sent twice: to a new key, and over an object. */
  void refuses(Request request, Refusal refusal, String what) throws Over {
    trial.requireError(request, refusal, what);
    trial.key.requireAbsent("a refused upload");
    trial.key.putOlder();
    trial.requireError(request, refusal, what);
    trial.key.requireOlder("a refused upload");
  }

  void survivesCut(PutSpec upload) throws Over {
    String what = "an upload that was cut off";
    trial.key.putOlder();
    Request request = upload.toRequest(trial.bucket.server, trial.key.path());
    trial
        .answered(() -> trial.bucket.sendHalf(request), what)
        .filter(ServerResponse::isSuccess)
        .ifPresent(answer -> trial.note(Finding.of(DAMAGE, what + " got", answer)));
    trial.key.requireOlder(what);
  }

  ServerResponse put(PutSpec upload, String target) throws Over {
    return trial.requireSuccess(upload.toRequest(trial.bucket.server, target), "a valid upload");
  }
}

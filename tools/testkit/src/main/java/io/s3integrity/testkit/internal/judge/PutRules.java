package io.s3integrity.testkit.internal.judge;

import io.s3integrity.testkit.internal.judge.Trial.Over;
import io.s3integrity.testkit.internal.wire.Answer;
import io.s3integrity.testkit.internal.wire.PutSpec;
import io.s3integrity.testkit.internal.wire.Request;

/** What a server has to do with a PutObject. */
record PutRules(Trial trial) {
  void storesWhole(PutSpec upload) throws Over {
    new Values(trial, "").requireETag(upload.etag(), put(upload, trial.key.path()).etag());
    trial.key.requireObject(upload, "");
  }

  /** The request is sent twice: to a new key, and over an object. */
  public void refuses(Request request, Refusal refusal, String what) throws Over {
    trial.requireError(request, refusal, what);
    trial.key.requireAbsent("a refused upload");
    trial.key.putOlder();
    trial.requireError(request, refusal, what);
    trial.key.requireOlder("a refused upload");
  }

  public Answer put(PutSpec upload, String target) throws Over {
    return trial.requireSuccess(upload.toRequest(trial.bucket.server, target), "a valid upload");
  }
}

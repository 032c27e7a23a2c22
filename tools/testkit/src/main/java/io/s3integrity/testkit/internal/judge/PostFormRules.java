package io.s3integrity.testkit.internal.judge;

import io.s3integrity.testkit.internal.judge.Trial.Over;
import io.s3integrity.testkit.internal.wire.PostForm;
import io.s3integrity.testkit.internal.wire.PostForm.Variant;
import io.s3integrity.testkit.internal.wire.PutSpec;
import io.s3integrity.testkit.internal.wire.Request;
import io.s3integrity.testkit.internal.wire.ServerResponse;

/** What a server has to do with a POST form. The file is the upload's bytes, with its checksum. */
record PostFormRules(Trial trial, PutSpec file) {
  private static final Refusal DENIED = new Refusal(403, "AccessDenied");

  void storesWhole() throws Over {
    ServerResponse stored = postValid(trial.key);
    new AnswerValues(trial, " in the answer to a form").requireETag(file.etag(), stored.etag());
    trial.key.requireObject(file, " of a form's file");
  }

  void refusesWrongChecksum() throws Over {
    // Only the status is known of S3's answer.
    var refusal = new Refusal(400, "BadDigest", true);
    refuses(Variant.PLAIN, Variant.WRONG_CHECKSUM, refusal, "a damaged form");
  }

  void refusesLargeFile() throws Over {
    var refusal = new Refusal(400, "EntityTooLarge");
    refuses(
        Variant.EXACT_SIZE_BOUNDS,
        Variant.FILE_TOO_LARGE,
        refusal,
        "a file that is one byte too large");
  }

  void refusesSmallFile() throws Over {
    var refusal = new Refusal(400, "EntityTooSmall");
    refuses(
        Variant.EXACT_SIZE_BOUNDS,
        Variant.FILE_TOO_SMALL,
        refusal,
        "a file that is one byte too small");
  }

  void refusesWrongSignature() throws Over {
    var refusal = new Refusal(403, "SignatureDoesNotMatch");
    refuses(Variant.PLAIN, Variant.MADE_UP_SIGNATURE, refusal, "a forged form");
  }

  void refusesExpiredPolicy() throws Over {
    refuses(Variant.PLAIN, Variant.EXPIRED_POLICY, DENIED, "a forged form");
  }

  void refusesOtherKey() throws Over {
    refuses(Variant.PLAIN, Variant.KEY_OUTSIDE_POLICY, DENIED, "a forged form");
  }

  /** The valid form differs only in the fault, and shows that nothing else causes the refusal. */
  private void refuses(Variant valid, Variant faulty, Refusal refusal, String what) throws Over {
    postValid(trial.newKey());
    if (valid != Variant.PLAIN) {
      trial.requireSuccess(request(trial.newKey(), valid), "a file of just the policy's size");
    }
    new PutRules(trial).refuses(request(trial.key, faulty), refusal, what);
  }

  private ServerResponse postValid(TrialKey key) throws Over {
    return trial.tryOut(
        request(key, Variant.PLAIN),
        file.algorithm().isPresent() ? "a form with a checksum" : "a form");
  }

  private Request request(TrialKey key, Variant variant) {
    return new PostForm(file, variant).toRequest(trial.bucket, key.path());
  }
}

package io.s3integrity.testkit;

import io.s3integrity.testkit.Trial.Over;

/** One upload, and the rule that it is sent to check. */
sealed interface Case {
  void check(Trial trial) throws Over;

  /** Returns the upload, which describes itself. */
  Object upload();

  /** Describes the upload apart from its fault, which a test's name has. */
  default String description() {
    return upload().toString();
  }

  record Valid(Upload upload) implements Case {
    @Override
    public void check(Trial trial) throws Over {
      new Rules(trial).storesWhole(upload);
    }
  }

  record Damaged(DamagedUpload upload) implements Case {
    Damaged(Upload original, Damage damage) {
      this(new DamagedUpload(original, damage));
    }

    @Override
    public String description() {
      return upload.original().toString();
    }

    @Override
    public void check(Trial trial) throws Over {
      SignedRequest request = upload.toRequest(trial.bucket.endpoint, trial.key);
      new Rules(trial).refuses(request, upload.status(), upload.code(), "a damaged upload");
    }
  }

  /** A damaged upload that is sent as a part, over a good one. */
  record DamagedPart(DamagedUpload upload) implements Case {
    DamagedPart(Upload original, Damage damage) {
      this(new DamagedUpload(original, damage));
    }

    @Override
    public String description() {
      return "a part of " + upload.original();
    }

    @Override
    public void check(Trial trial) throws Over {
      new MultipartRules(trial, UploadInParts.TINY).survives(upload);
    }
  }

  record Forged(ForgedUpload upload) implements Case {
    Forged(Upload original, Forgery forgery) {
      this(new ForgedUpload(original, forgery));
    }

    @Override
    public String description() {
      return upload.original().toString();
    }

    @Override
    public void check(Trial trial) throws Over {
      SignedRequest request = upload.toRequest(trial.bucket.endpoint, trial.key);
      new Rules(trial).refuses(request, upload.status(), upload.code(), "a forged upload");
    }
  }

  record InParts(UploadInParts upload) implements Case {
    @Override
    public void check(Trial trial) throws Over {
      new MultipartRules(trial, upload).completes();
    }
  }
}

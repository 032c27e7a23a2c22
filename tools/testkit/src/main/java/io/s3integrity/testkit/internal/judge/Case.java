package io.s3integrity.testkit.internal.judge;

import io.s3integrity.testkit.Damage;
import io.s3integrity.testkit.Forgery;
import io.s3integrity.testkit.internal.judge.Trial.Over;
import io.s3integrity.testkit.internal.wire.DamagedPut;
import io.s3integrity.testkit.internal.wire.ForgedPut;
import io.s3integrity.testkit.internal.wire.MultipartSpec;
import io.s3integrity.testkit.internal.wire.ObjectSpec;
import io.s3integrity.testkit.internal.wire.PutSpec;
import io.s3integrity.testkit.internal.wire.Request;

/** One upload, and the rule that it is sent to check. */
public sealed interface Case {
  void check(Trial trial) throws Over;

  /** Returns the upload, which describes itself. */
  Object upload();

  /** Describes the upload apart from its fault, which a test's name has. */
  default String description() {
    return upload().toString();
  }

  default boolean isForged() {
    return false;
  }

  record Valid(PutSpec upload) implements Case {
    @Override
    public void check(Trial trial) throws Over {
      new PutRules(trial).storesWhole(upload);
    }
  }

  record Damaged(DamagedPut upload) implements Case {
    public Damaged(PutSpec original, Damage damage) {
      this(new DamagedPut(original, damage));
    }

    @Override
    public String description() {
      return upload.original().toString();
    }

    @Override
    public void check(Trial trial) throws Over {
      Request request = upload.toRequest(trial.bucket.server, trial.key.path());
      new PutRules(trial).refuses(request, Refusal.of(upload), "a damaged upload");
    }
  }

  /** A damaged upload that is sent as a part, over a good one. */
  record DamagedPart(DamagedPut upload) implements Case {
    public DamagedPart(PutSpec original, Damage damage) {
      this(new DamagedPut(original, damage));
    }

    @Override
    public String description() {
      return "a part of " + upload.original();
    }

    @Override
    public void check(Trial trial) throws Over {
      new MultipartRules(trial, MultipartSpec.TINY).survives(upload);
    }
  }

  record Forged(ForgedPut upload) implements Case {
    public Forged(PutSpec original, Forgery forgery) {
      this(new ForgedPut(original, forgery));
    }

    @Override
    public String description() {
      return upload.original().toString();
    }

    @Override
    public void check(Trial trial) throws Over {
      Request request = upload.toRequest(trial.bucket.server, trial.key.path());
      new PutRules(trial)
          .refuses(request, new Refusal(upload.status(), upload.code()), "a forged upload");
    }

    @Override
    public boolean isForged() {
      return true;
    }
  }

  record Played(Scenario scenario, ObjectSpec object) implements Case {
    /** A form has no mode, and takes only the content and the algorithm. */
    @Override
    public Object upload() {
      return scenario.name().startsWith("FORM")
          ? "a file of "
              + object.size()
              + (object.size() == 1 ? " byte" : " bytes")
              + object.algorithm().map(each -> " with " + each).orElse("")
          : object;
    }

    @Override
    public void check(Trial trial) throws Over {
      Scenarios.play(scenario, object, trial);
    }

    @Override
    public boolean isForged() {
      return scenario.isForged();
    }
  }

  record InParts(MultipartSpec upload) implements Case {
    @Override
    public void check(Trial trial) throws Over {
      new MultipartRules(trial, upload).completes();
    }
  }
}

package io.s3integrity.testkit.internal.judge;

import static io.s3integrity.testkit.Outcome.DAMAGE;
import static io.s3integrity.testkit.Outcome.OTHER_ANSWER;
import static io.s3integrity.testkit.Outcome.REFUSED_VALID;

import io.s3integrity.testkit.Capability;
import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.internal.wire.Bucket;
import io.s3integrity.testkit.internal.wire.Client;
import io.s3integrity.testkit.internal.wire.DamagedPut;
import io.s3integrity.testkit.internal.wire.NoAnswerException;
import io.s3integrity.testkit.internal.wire.Request;
import io.s3integrity.testkit.internal.wire.ServerResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Sends the requests of one case, and collects what is wrong with their answers. */
public final class Trial {
  /** Ends a trial after a finding that leaves nothing to go on with. */
  public static final class Over extends Exception {
    Over() {
      super(null, null, false, false);
    }
  }

  public final Bucket bucket;
  final TrialKey key;
  private final Set<Capability> waived;
  private final List<Finding> findings = new ArrayList<>();
  private final List<Request> requests = new ArrayList<>();
  private boolean gotIn;
  private boolean hasTriedOut;
  private Optional<Declined> declined = Optional.empty();

  /** The last request that had to be refused. It may be to blame if a valid one then fails. */
  private Optional<String> lastRefused = Optional.empty();

  private Trial(Bucket bucket, String key, Set<Capability> waived) {
    this.bucket = bucket;
    this.waived = waived;
    this.key = new TrialKey(this, key);
  }

  /** Tries a case, and deletes what it stored. What is waived is not asked of the server. */
  public static Optional<Failure> run(Case sample, Bucket bucket, Set<Capability> waived) {
    var trial = new Trial(bucket, bucket.newKey(), waived);
    try {
      sample.check(trial);
    } catch (Over ignored) {
      // The findings say why.
    }
    trial.tidy();
    return trial.failure(sample);
  }

  /** Sends a damaged upload once, and judges only its answer. */
  public static Optional<Failure> glance(
      Case.Damaged sample, Bucket bucket, Set<Capability> waived) {
    var trial = new Trial(bucket, bucket.scratchKey(), waived);
    try {
      trial.requireRefusal(sample.upload(), trial.key.path(), "a damaged upload");
    } catch (Over ignored) {
      // The findings say why.
    }
    return trial.failure(sample);
  }

  public TrialKey newKey() {
    return new TrialKey(this, bucket.newKey());
  }

  boolean asks(Capability capability) {
    return !waived.contains(capability);
  }

  void note(Finding finding) {
    if (finding.excuse().map(this::asks).orElse(true)) {
      findings.add(finding);
    }
  }

  public Over end(Finding finding) {
    findings.add(finding);
    return new Over();
  }

  /** Sends a valid request. */
  public ServerResponse send(Request request, String what) throws Over {
    return answered(() -> record(request), what);
  }

  <T> T answered(Client.Sending<T> step, String what) throws Over {
    try {
      return step.run();
    } catch (NoAnswerException e) {
      throw end(Finding.of(REFUSED_VALID, what + " got no answer: " + e.getMessage()));
    }
  }

  ServerResponse requireSuccess(Request request, String what) throws Over {
    return requireSuccess(send(request, what), what);
  }

  /** Sends a valid request of a call that a server need not offer. */
  public ServerResponse tryOut(Request request, String call) throws Over {
    ServerResponse answer = send(request, call);
    // A server that has taken one request of the call offers it.
    declined = hasTriedOut ? Optional.empty() : Declined.of(call, request, answer);
    hasTriedOut = true;
    return requireSuccess(answer, call);
  }

  ServerResponse requireSuccess(ServerResponse answer, String what) throws Over {
    if (!answer.isSuccess()) {
      String after = lastRefused.map(step -> "after " + step + " was refused, ").orElse("");
      throw end(Finding.of(REFUSED_VALID, after + what + " got", answer));
    }
    gotIn = true;
    return answer;
  }

  /** Returns a value that the next step cannot do without. */
  String requirePresent(Optional<String> value, String complaint) throws Over {
    return value.orElseThrow(() -> end(Finding.of(REFUSED_VALID, complaint)));
  }

  void requireRefusal(DamagedPut upload, String target, String what) throws Over {
    requireError(upload.toRequest(bucket.server, target), Refusal.of(upload), what);
  }

  /** The trial goes on after another error than S3's, to see that nothing was stored. */
  void requireError(Request request, Refusal refusal, String what) throws Over {
    try {
      requireError(request, record(request), refusal, what);
    } catch (NoAnswerException e) {
      note(Finding.of(OTHER_ANSWER, refusal.missedBy(what) + " no answer: " + e.getMessage()));
      if (e.isStall()) {
        throw new Over();
      }
    }
  }

  void requireError(Request request, ServerResponse answer, Refusal refusal, String what)
      throws Over {
    String complaint = refusal.missedBy(what);
    boolean late = answer.isLateError() && request.canFailLate();
    if (answer.status / 100 == 2 && !late) {
      throw end(Finding.of(request.isRead() ? OTHER_ANSWER : DAMAGE, complaint, answer));
    }
    // An upload that is gone already was ended by an earlier step.
    if (!answer.hasCode("NoSuchUpload")) {
      lastRefused = Optional.of(what);
    }
    boolean blamesClient = late || answer.status / 100 == 4;
    boolean hasCode = answer.hasCode(refusal.code()) || request.method().equals("HEAD");
    boolean isS3s = (late || answer.status == refusal.status()) && hasCode;
    if (!isS3s && !(blamesClient && refusal.anyIsFair())) {
      Finding other = Finding.of(OTHER_ANSWER, complaint, answer);
      note(blamesClient ? other.unlessWithout(Feature.S3_ERROR_CODES) : other);
    }
  }

  private ServerResponse record(Request request) throws NoAnswerException {
    requests.add(request);
    return bucket.send(request);
  }

  private void tidy() {
    try {
      bucket.empty();
    } catch (NoAnswerException e) {
      if (e.isStall() && findings.isEmpty()) {
        findings.add(Finding.of(REFUSED_VALID, "a DELETE got no answer: " + e.getMessage()));
      }
    }
  }

  private Optional<Failure> failure(Case sample) {
    if (findings.isEmpty()) {
      return Optional.empty();
    }
    List<Request> all = new ArrayList<>(List.of(bucket.creation()));
    all.addAll(requests);
    all.addAll(List.of(bucket.deletion(key.path()), bucket.deletion(bucket.path)));
    return Optional.of(new Failure(sample, findings, gotIn, declined, all));
  }
}

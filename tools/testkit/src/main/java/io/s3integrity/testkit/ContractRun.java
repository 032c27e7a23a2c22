package io.s3integrity.testkit;

import io.s3integrity.testkit.internal.judge.Declined;
import io.s3integrity.testkit.internal.judge.Failure;
import io.s3integrity.testkit.internal.judge.Trial;
import io.s3integrity.testkit.internal.plan.Clause;
import io.s3integrity.testkit.internal.plan.DeclinedFeatures;
import io.s3integrity.testkit.internal.plan.FailureSearch;
import io.s3integrity.testkit.internal.plan.Plan;
import io.s3integrity.testkit.internal.plan.Planner;
import io.s3integrity.testkit.internal.plan.Probe;
import io.s3integrity.testkit.internal.plan.RunSettings;
import io.s3integrity.testkit.internal.plan.Survey;
import io.s3integrity.testkit.internal.report.Report;
import io.s3integrity.testkit.internal.report.Result;
import io.s3integrity.testkit.internal.wire.Bucket;
import io.s3integrity.testkit.internal.wire.Client;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Judges one server, test by test. The first test that has to send anything probes it. */
final class ContractRun {
  private static final int MAX_HANGS = 2;
  private static final String NO_AUTHENTICATION =
      "the server takes reads and writes that are signed with a wrong secret";
  private static final String FAILS_VALID_UPLOADS =
      "Tests were skipped where valid uploads fail too. The tests named \"stores\" say why.";

  final List<Clause> clauses;
  private final RunSettings settings;
  private final List<Result> results = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private @Nullable Bucket bucket;
  private @Nullable Survey survey;
  private boolean ended;
  private int hangs;

  ContractRun(RunSettings settings, List<Clause> clauses) {
    this.settings = settings;
    this.clauses = clauses;
  }

  /** The exception says why the server cannot be judged. Later tests are then skipped. */
  synchronized Result judge(Clause clause) throws IOException {
    try {
      Result result = resultOf(clause);
      results.add(result);
      return result;
    } catch (IOException e) {
      ended = true;
      throw e;
    }
  }

  Report judgeAll(Consumer<Report> progress) throws IOException {
    try {
      progress.accept(report());
      for (Clause clause : clauses) {
        judge(clause);
        progress.accept(report());
      }
    } catch (IOException e) {
      deleteBucket();
      throw warnings.isEmpty() ? e : new IOException(e.getMessage() + ". " + warnings.get(0), e);
    } finally {
      deleteBucket();
    }
    return report();
  }

  /** Deletes the bucket. A later test would create another. */
  synchronized void deleteBucket() {
    if (bucket != null) {
      bucket.close();
      bucket = null;
    }
  }

  synchronized Report report() {
    return new Report(clauses.size(), results, unsupported(), warnings, ended);
  }

  private Result resultOf(Clause clause) throws IOException {
    Optional<String> obstacle = obstacleTo(clause);
    if (obstacle.isPresent()) {
      return Result.skipped(clause, obstacle.get());
    }
    Optional<Plan> plan = clause.planning().apply(new Planner(settings, survey()));
    if (plan.isEmpty()) {
      if (survey().failsValidUploads() && !warnings.contains(FAILS_VALID_UPLOADS)) {
        warnings.add(FAILS_VALID_UPLOADS);
      }
      return Result.skipped(clause, "the server accepts no upload that this test could send");
    }
    Bucket used = bucket();
    Optional<Failure> first =
        plan.get().tryOut().flatMap(sample -> Trial.run(sample, used, plan.get().waived()));
    Optional<Declined> declined = first.flatMap(Failure::declined);
    if (declined.isPresent()) {
      return Result.skipped(clause, survey().gaps().addCall(declined.get()));
    }
    Optional<Failure> failure =
        Failure.graver(
            new FailureSearch(used, plan.get()).run(settings.seed() + clause.name().hashCode()),
            first);
    if (bucket().client.isStalled()) {
      if (!bucket().isServed()) {
        end("the server stopped answering in the test \"" + clause.name() + "\"");
      } else if (++hangs == MAX_HANGS) {
        end("the server hung in " + hangs + " tests. Run without them, or with a longer timeout");
      }
    }
    return Result.of(clause.family(), clause.variant(), failure);
  }

  private Optional<String> obstacleTo(Clause clause) throws IOException {
    Optional<Capability> leftOut =
        clause.needs().stream().filter(settings.leftOut()::contains).findFirst();
    if (leftOut.isPresent()) {
      return Optional.of(leftOut.get() + " is left out");
    }
    if (ended) {
      return Optional.of("the run has ended early");
    }
    if (skipsAsForgery(clause, survey())) {
      return Optional.of("authentication is unsupported: " + NO_AUTHENTICATION);
    }
    if (clause.needs().contains(Feature.STORED_CHECKSUMS)
        && survey().absent().contains(Feature.STORED_CHECKSUMS)) {
      return Optional.of("the server returns no checksums");
    }
    return survey().gaps().among(clause.needs()).map(DeclinedFeatures.Gap::reason);
  }

  private boolean skipsAsForgery(Clause clause, Survey found) {
    return clause.isForgery() && !settings.mustAuthenticate() && !found.authenticates();
  }

  private List<String> unsupported() {
    Survey found = survey;
    List<String> lines = new ArrayList<>();
    if (found != null) {
      lines.addAll(found.gaps().describe());
      if (clauses.stream().anyMatch(clause -> skipsAsForgery(clause, found))) {
        lines.add("authentication: " + NO_AUTHENTICATION);
      }
    }
    return lines;
  }

  private void end(String why) {
    ended = true;
    warnings.add("The run ended early: " + why + ".");
  }

  private Survey survey() throws IOException {
    if (survey == null) {
      survey = new Probe(bucket(), settings).run();
    }
    return survey;
  }

  private Bucket bucket() throws IOException {
    if (bucket == null) {
      var client = new Client(settings.server(), settings.timeout(), Client.Observer.NONE);
      bucket = Bucket.create(client, settings.virtualHostDomain(), warnings::add);
    }
    return bucket;
  }
}

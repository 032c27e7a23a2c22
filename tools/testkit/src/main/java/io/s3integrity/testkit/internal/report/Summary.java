package io.s3integrity.testkit.internal.report;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.Outcome;
import io.s3integrity.testkit.internal.judge.Failure;
import io.s3integrity.testkit.internal.judge.Finding;
import io.s3integrity.testkit.internal.plan.Clause;
import io.s3integrity.testkit.internal.wire.ServerResponse;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * A report as text. Tests of one family that failed in the same way share an entry, and once the
 * screen is nearly full an entry gets one line.
 */
final class Summary {
  private static final int MAX_FULL_ENTRIES = 8;

  private static final int MAX_WARNINGS = 3;

  private record Likeness(Clause.Family family, String complaint) {}

  private final Report report;
  private final UnaryOperator<String> replay;
  private final List<String> lines = new ArrayList<>();
  private int entries;

  Summary(Report report, UnaryOperator<String> replay) {
    this.report = report;
    this.replay = replay;
  }

  String text() {
    addFailures(Result::acceptedForgery, "A forged request was accepted, or changed an object");
    addFailures(ended(Outcome.DAMAGE), "Damage was accepted, or an object was corrupted");
    addFailures(ended(Outcome.REFUSED_VALID), "A valid request was refused");
    addFailures(ended(Outcome.OTHER_ANSWER), "Another answer than S3's came, or none");
    addSection("Unsupported, so its tests were skipped", report.unsupported());
    if (entries > MAX_FULL_ENTRIES) {
      lines.add("To replay a case in [brackets]: " + replay.apply("CASE"));
    }
    // Under JUnit, a server that deletes no bucket gives a warning for each test.
    report.warnings().stream().limit(MAX_WARNINGS).forEach(lines::add);
    if (report.warnings().size() > MAX_WARNINGS) {
      lines.add("There are " + (report.warnings().size() - MAX_WARNINGS) + " more warnings.");
    }
    lines.add(
        count(Outcome.PASSED::equals)
            + " passed, "
            + count(Outcome::isFailure)
            + " failed, "
            + count(Outcome.SKIPPED::equals)
            + " skipped");
    return String.join("\n", lines);
  }

  private static Predicate<Result> ended(Outcome outcome) {
    return result -> result.outcome() == outcome && !result.acceptedForgery();
  }

  private void addFailures(Predicate<Result> kind, String heading) {
    List<Result> failed = report.results().stream().filter(kind).toList();
    List<String> section = new ArrayList<>();
    failed.stream()
        .collect(groupingBy(Summary::likeness, LinkedHashMap::new, toList()))
        .values()
        .forEach(alike -> section.addAll(entry(alike)));
    String excuses =
        failed.stream()
            .flatMap(result -> result.failure().orElseThrow().gravest().excuse().stream())
            .distinct()
            .map(Feature::name)
            .collect(joining(" and "));
    if (!excuses.isEmpty()) {
      section.add("If the server is not meant to answer as S3 does, run without " + excuses + ".");
    }
    addSection(heading, section);
  }

  private List<String> entry(List<Result> alike) {
    Result first = alike.get(0);
    Failure failure = first.failure().orElseThrow();
    String title = first.family().title(alike.stream().map(each -> each.variant()).toList());
    String code = first.caseCode().orElseThrow();
    if (++entries > MAX_FULL_ENTRIES) {
      return List.of(title + ": " + failure.gravest().text() + " [" + code + "]");
    }
    return List.of(
        title,
        "  " + failure.sample().description() + ": " + failure.reason(),
        "  " + replay.apply(code));
  }

  private static Likeness likeness(Result result) {
    Finding finding = result.failure().orElseThrow().gravest();
    String complaint =
        finding.complaint().replace("damaged part", "damaged upload")
            + finding.answer().map(ServerResponse::statusAndCode).orElse("");
    // Complaints without an answer hold sizes and digests, which differ from case to case.
    return new Likeness(
        result.family(),
        finding.answer().isPresent() ? complaint : complaint.replaceAll("\\S*[\\d=]\\S*", ""));
  }

  private void addSection(String heading, List<String> section) {
    if (!section.isEmpty()) {
      lines.add(heading);
      section.forEach(line -> lines.add("  " + line));
      lines.add("");
    }
  }

  private long count(Predicate<Outcome> wanted) {
    return report.results().stream().map(Result::outcome).filter(wanted).count();
  }
}

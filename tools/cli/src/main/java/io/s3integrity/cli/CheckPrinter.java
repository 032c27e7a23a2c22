package io.s3integrity.cli;

import static java.util.stream.Collectors.joining;

import io.s3integrity.cli.ProvenPartSizes.Proven;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Prints and counts the findings of {@code check}. */
final class CheckPrinter {
  private static final int KEY_COLUMN = 13;
  private static final int MAX_PART_SIZES = 5;

  private final Streams streams;
  private final ProgressBar bar;
  private final boolean json;
  private final Map<Verdict, Long> counts = new EnumMap<>(Verdict.class);
  private List<Proven> partSizes = List.of();
  private boolean hasErrors;
  private boolean mayBeEncrypted;

  CheckPrinter(Streams streams, ProgressBar bar, boolean json) {
    this.streams = streams;
    this.bar = bar;
    this.json = json;
  }

  void print(Finding finding) {
    counts.merge(finding.verdict(), 1L, Long::sum);
    mayBeEncrypted |= finding.caveat() == Finding.Caveat.MAY_BE_ENCRYPTED;
    if (finding.caveat() == Finding.Caveat.FAILED) {
      printError(withReason(finding));
    }
    if (json) {
      bar.makeWayFor(() -> streams.printJson(asJson(finding)));
    } else if (finding.verdict() != Verdict.MATCH) {
      String verdict = finding.verdict().toString();
      String line = verdict + " ".repeat(KEY_COLUMN - verdict.length()) + withReason(finding);
      bar.makeWayFor(() -> streams.out().println(Streams.printable(line)));
    }
  }

  void printError(String message) {
    hasErrors = true;
    warn(message);
  }

  void warn(String message) {
    bar.makeWayFor(() -> streams.warn(message));
  }

  void notePartSizes(ProvenPartSizes proven) {
    partSizes = proven.commonestFirst().toList();
  }

  /** Prints the counts, and returns the exit status. */
  int finish(boolean extraFilesFail) {
    if (counts.keySet().equals(Set.of(Verdict.MISSING, Verdict.EXTRA))) {
      warn("no key has a file. If the keys begin with a folder that DIR is, give --prefix");
    }
    if (!json) {
      bar.makeWayFor(() -> printSummary(extraFilesFail));
    }
    if (hasErrors) {
      return Main.USAGE_OR_IO;
    }
    if (count(Verdict.MISMATCH) + count(Verdict.MISSING) > 0
        || (extraFilesFail && count(Verdict.EXTRA) > 0)) {
      return Main.REFUSED;
    }
    return count(Verdict.CANNOT_TELL) > 0 ? Main.CANNOT_TELL : Main.OK;
  }

  private void printSummary(boolean extraFilesFail) {
    // Encryption would have left few matches, if any.
    if (mayBeEncrypted && count(Verdict.MATCH) < count(Verdict.MISMATCH)) {
      streams.out().println(StatedValue.ETAG_NOTE);
    }
    for (Proven each : partSizes.stream().limit(MAX_PART_SIZES).toList()) {
      streams.out().println("part size " + Sizes.exact(each.partSize()) + matched(each.objects()));
    }
    long others = partSizes.stream().skip(MAX_PART_SIZES).mapToLong(Proven::objects).sum();
    if (others > 0) {
      streams.out().println("other part sizes" + matched(others));
    }
    boolean hasIgnoredExtra = !extraFilesFail && count(Verdict.EXTRA) > 0;
    streams
        .out()
        .println(
            Stream.of(Verdict.values()).map(each -> count(each) + " " + each).collect(joining(", "))
                + (hasIgnoredExtra ? " (extra files fail only with --fail-on-extra)" : ""));
  }

  private static String matched(long objects) {
    return " matched " + objects + (objects == 1 ? " object" : " objects");
  }

  private static String withReason(Finding finding) {
    return finding.name() + finding.reason().map(": "::concat).orElse("");
  }

  private static Map<String, Object> asJson(Finding finding) {
    Map<String, Object> object = new LinkedHashMap<>();
    object.put("key", finding.name());
    object.put("verdict", finding.verdict().toString());
    finding.reason().ifPresent(text -> object.put("reason", text));
    finding.partSize().ifPresent(size -> object.put("partSize", size));
    return object;
  }

  private long count(Verdict verdict) {
    return counts.getOrDefault(verdict, 0L);
  }
}

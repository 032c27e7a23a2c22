package io.s3integrity.cli.check;

import static java.util.stream.Collectors.joining;

import io.s3integrity.cli.check.ProvenPartSizes.Proven;
import io.s3integrity.cli.process.ExitStatus;
import io.s3integrity.cli.process.ProgressBar;
import io.s3integrity.cli.process.StandardStreams;
import io.s3integrity.cli.values.FileVerdict;
import io.s3integrity.cli.values.Sizes;
import io.s3integrity.cli.values.StatedValue;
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

  private final StandardStreams streams;
  private final ProgressBar bar;
  private final boolean json;
  private final Map<FileVerdict, Long> counts = new EnumMap<>(FileVerdict.class);
  private List<Proven> partSizes = List.of();
  private boolean hasErrors;
  private boolean mayBeEncrypted;

  CheckPrinter(StandardStreams streams, ProgressBar bar, boolean json) {
    this.streams = streams;
    this.bar = bar;
    this.json = json;
  }

  void print(KeyFinding finding) {
    counts.merge(finding.verdict(), 1L, Long::sum);
    mayBeEncrypted |= finding.caveat() == KeyFinding.Caveat.MAY_BE_ENCRYPTED;
    if (finding.caveat() == KeyFinding.Caveat.FAILED) {
      printError(withReason(finding));
    }
    if (json) {
      bar.makeWayFor(() -> streams.printJson(asJson(finding)));
    } else if (finding.verdict() != FileVerdict.MATCH) {
      String verdict = finding.verdict().toString();
      String line = verdict + " ".repeat(KEY_COLUMN - verdict.length()) + withReason(finding);
      bar.makeWayFor(() -> streams.out().println(StandardStreams.printable(line)));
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
    if (counts.keySet().equals(Set.of(FileVerdict.MISSING, FileVerdict.EXTRA))) {
      warn("no key has a file. If the keys begin with a folder that DIR is, give --prefix");
    }
    if (!json) {
      bar.makeWayFor(() -> printSummary(extraFilesFail));
    }
    if (hasErrors) {
      return ExitStatus.USAGE_OR_IO;
    }
    if (count(FileVerdict.MISMATCH) + count(FileVerdict.MISSING) > 0
        || (extraFilesFail && count(FileVerdict.EXTRA) > 0)) {
      return ExitStatus.REFUSED;
    }
    return count(FileVerdict.CANNOT_TELL) > 0 ? ExitStatus.CANNOT_TELL : ExitStatus.OK;
  }

  private void printSummary(boolean extraFilesFail) {
    // Encryption would have left few matches, if any.
    if (mayBeEncrypted && count(FileVerdict.MATCH) < count(FileVerdict.MISMATCH)) {
      streams.out().println(StatedValue.ETAG_NOTE);
    }
    for (Proven each : partSizes.stream().limit(MAX_PART_SIZES).toList()) {
      streams.out().println("part size " + Sizes.exact(each.partSize()) + matched(each.objects()));
    }
    long others = partSizes.stream().skip(MAX_PART_SIZES).mapToLong(Proven::objects).sum();
    if (others > 0) {
      streams.out().println("other part sizes" + matched(others));
    }
    boolean hasIgnoredExtra = !extraFilesFail && count(FileVerdict.EXTRA) > 0;
    streams
        .out()
        .println(
            Stream.of(FileVerdict.values())
                    .map(each -> count(each) + " " + each)
                    .collect(joining(", "))
                + (hasIgnoredExtra ? " (extra files fail only with --fail-on-extra)" : ""));
  }

  private static String matched(long objects) {
    return " matched " + objects + (objects == 1 ? " object" : " objects");
  }

  private static String withReason(KeyFinding finding) {
    return finding.name() + finding.reason().map(": "::concat).orElse("");
  }

  private static Map<String, Object> asJson(KeyFinding finding) {
    Map<String, Object> object = new LinkedHashMap<>();
    object.put("key", finding.name());
    object.put("verdict", finding.verdict().toString());
    finding.reason().ifPresent(text -> object.put("reason", text));
    finding.partSize().ifPresent(size -> object.put("partSize", size));
    return object;
  }

  private long count(FileVerdict verdict) {
    return counts.getOrDefault(verdict, 0L);
  }
}

package io.s3integrity.cli.contract;

import io.s3integrity.cli.process.FailureText;
import io.s3integrity.cli.values.SavedText;
import io.s3integrity.testkit.Outcome;
import io.s3integrity.testkit.TestResult;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The outcome of each test of the contract in an earlier run, as a file that a team keeps. */
final class Baseline {
  /** A test's name without its explanation, and how it ended. */
  record Line(String test, Outcome outcome) {}

  private static final String TITLE = "s3integrity contract baseline ";
  private static final String VERSION = "1";
  private static final Pattern VERSION_LINE = Pattern.compile("(?i)" + TITLE + "(\\d+)");
  private static final Pattern BLANKS = Pattern.compile("[\\h\\s]+");

  private final Map<String, Line> lines = new LinkedHashMap<>();

  private Baseline() {}

  static Baseline read(Path file) throws IOException {
    try {
      return parse(cleanLines(file));
    } catch (IOException e) {
      throw new IOException(file + ": " + FailureText.reason(SavedText.explain(e)), e);
    }
  }

  /** Fails now what would fail {@link #write} after a whole run, and spares other files. */
  static void requireReplaceable(Path file) throws IOException {
    if (Files.exists(file) && (!Files.isRegularFile(file) || Files.size(file) > 0)) {
      try {
        requireVersion(cleanLines(file));
      } catch (IOException e) {
        throw new IOException(
            file + " is not replaced: " + FailureText.reason(SavedText.explain(e)), e);
      }
    }
    Path folder = file.toAbsolutePath().resolveSibling("");
    if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
      throw new IOException(file + ": its folder does not exist, or cannot be written to");
    }
  }

  /** Replaces the file in one step. It names the options, which a later run has to repeat. */
  static void write(Path file, String options, List<TestResult> results) throws IOException {
    var text = new StringBuilder(TITLE + VERSION + "\n");
    text.append("# Written with " + options + "\n");
    text.append("# Outcomes, from best to worst: " + outcomes() + "\n");
    for (TestResult result : results) {
      text.append("%-13s  %s".formatted(word(result.outcome()), withoutExplanation(result.name())));
      text.append('\n');
    }
    AtomicFiles.replace(file, text.toString());
  }

  /** Returns the word for an outcome, here and in JSON. */
  static String word(Outcome outcome) {
    return switch (outcome) {
      case PASSED -> "pass";
      case SKIPPED -> "skip";
      default -> outcome.name().toLowerCase(Locale.ROOT).replace('_', '-');
    };
  }

  Optional<Line> lineOf(TestResult result) {
    return Optional.ofNullable(lines.get(key(result.name())));
  }

  List<Line> lines() {
    return List.copyOf(lines.values());
  }

  /** The line with the version may stand anywhere, as it does in a file that has been sorted. */
  private static Baseline parse(List<String> text) throws IOException {
    requireVersion(text);
    var baseline = new Baseline();
    for (int i = 0; i < text.size(); i++) {
      String line = text.get(i);
      if (!line.isEmpty() && !VERSION_LINE.matcher(line).matches()) {
        baseline.add(line, i + 1);
      }
    }
    if (baseline.lines.isEmpty()) {
      throw new IOException("it lists no test. Make it with --write-baseline");
    }
    return baseline;
  }

  private static List<String> cleanLines(Path file) throws IOException {
    try (InputStream bytes = Files.newInputStream(file);
        var text = new BufferedReader(new SavedText(bytes))) {
      return text.lines().map(Baseline::clean).toList();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** Drops a comment, and makes each run of blanks one space. */
  private static String clean(String line) {
    return BLANKS.matcher(line.split("#", 2)[0]).replaceAll(" ").strip();
  }

  private static void requireVersion(List<String> text) throws IOException {
    List<String> versions =
        text.stream()
            .map(VERSION_LINE::matcher)
            .filter(Matcher::matches)
            .map(line -> line.group(1))
            .toList();
    if (versions.isEmpty()) {
      throw new IOException("it is no baseline, since it lacks the line '" + TITLE + VERSION + "'");
    }
    for (String version : versions) {
      if (!version.equals(VERSION)) {
        throw new IOException("its format is " + version + ", which needs a newer program");
      }
    }
  }

  private void add(String line, int number) throws IOException {
    String[] words = line.split(" ", 2);
    Optional<Outcome> outcome =
        Arrays.stream(Outcome.values())
            .filter(each -> word(each).equalsIgnoreCase(words[0]))
            .findFirst();
    if (outcome.isEmpty() || words.length < 2) {
      throw new IOException(
          "line " + number + " is not an outcome and a test. The outcomes are " + outcomes());
    }
    var next = new Line(withoutExplanation(words[1]), outcome.get());
    Line earlier = lines.put(key(next.test()), next);
    if (earlier != null && earlier.outcome() != next.outcome()) {
      throw new IOException("line " + number + " gives a second outcome to " + next.test());
    }
  }

  private static String outcomes() {
    return String.join(", ", Arrays.stream(Outcome.values()).map(Baseline::word).toList());
  }

  /** The explanation can be reworded in a later release, and the name cannot. */
  static String withoutExplanation(String name) {
    return name.split("\\(", 2)[0].strip();
  }

  private static String key(String name) {
    return withoutExplanation(name).toLowerCase(Locale.ROOT);
  }
}

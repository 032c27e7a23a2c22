package io.s3integrity.cli.contract;

import io.s3integrity.cli.process.StandardStreams;
import io.s3integrity.testkit.Outcome;
import io.s3integrity.testkit.TestResult;
import java.io.StringWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/**
 * The contract's results as build servers read them. With a baseline, just the tests that are worse
 * count as failures, so that the file agrees with the exit status.
 */
final class JUnitXml {
  static final Pattern START = Pattern.compile("\\uFEFF?\\s*(<\\?xml[^>]*>\\s*)?<testsuite");

  private static final String SUITE = "s3integrity.contract";

  /** What XML cannot hold, even escaped, apart from the control characters. */
  private static final Pattern NO_CHARACTER = Pattern.compile("[\\p{Cs}\\uFFFE\\uFFFF]");

  /** The element that says why a test did not pass. */
  private record Problem(
      String element, Optional<String> type, String message, List<String> lines) {
    static Problem skipped(String message) {
      return new Problem("skipped", Optional.empty(), message, List.of());
    }
  }

  private record TestCase(String name, Duration time, Optional<Problem> problem) {}

  private final Optional<Baseline> baseline;
  private final UnaryOperator<String> replay;
  private final List<TestCase> tests = new ArrayList<>();

  /** Takes what turns a failure's case into the command that replays it. */
  JUnitXml(Optional<Baseline> baseline, UnaryOperator<String> replay) {
    this.baseline = baseline;
    this.replay = replay;
  }

  void add(TestResult result, Duration time) {
    tests.add(new TestCase(Baseline.withoutExplanation(result.name()), time, problemOf(result)));
  }

  /** An unfinished run gets an error, so that its tests do not pass for a whole run. */
  String text(Optional<String> whyUnfinished) {
    List<TestCase> all = new ArrayList<>(tests);
    whyUnfinished
        .map(why -> new Problem("error", Optional.empty(), why, List.of()))
        .ifPresent(
            error -> all.add(new TestCase("runs to its end", Duration.ZERO, Optional.of(error))));
    return document(all);
  }

  private static String document(List<TestCase> tests) {
    var text = new StringWriter();
    try {
      XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      xml.writeStartDocument("UTF-8", "1.0");
      xml.writeCharacters("\n");
      xml.writeStartElement("testsuite");
      xml.writeAttribute("name", SUITE);
      xml.writeAttribute("tests", Integer.toString(tests.size()));
      xml.writeAttribute("failures", count(tests, "failure"));
      xml.writeAttribute("errors", count(tests, "error"));
      xml.writeAttribute("skipped", count(tests, "skipped"));
      xml.writeAttribute(
          "time",
          seconds(tests.stream().map(TestCase::time).reduce(Duration.ZERO, Duration::plus)));
      for (TestCase test : tests) {
        xml.writeCharacters("\n  ");
        write(test, xml);
      }
      xml.writeCharacters("\n");
      xml.writeEndDocument();
      xml.close();
    } catch (XMLStreamException e) {
      throw new IllegalStateException("Writing to a string cannot fail", e);
    }
    return text + "\n";
  }

  private Optional<Problem> problemOf(TestResult result) {
    if (result.outcome() == Outcome.PASSED) {
      return Optional.empty();
    }
    String reason = result.reason().orElseThrow();
    boolean failed = result.outcome().isFailure();
    if (baseline.isEmpty()) {
      return Optional.of(failed ? failure(result, reason) : Problem.skipped(reason));
    }
    Optional<String> before =
        baseline.get().lineOf(result).map(line -> Baseline.word(line.outcome()));
    if (new BaselineComparison(baseline.get(), List.of(result)).isWorse()) {
      return Optional.of(
          failure(result, "worse than the baseline's " + before.orElseThrow() + ": " + reason));
    }
    String excuse =
        before.isPresent() ? "fails in the baseline too: " : "fails, and is not in the baseline: ";
    return Optional.of(Problem.skipped(failed ? excuse + reason : reason));
  }

  private Problem failure(TestResult result, String message) {
    List<String> lines = new ArrayList<>(List.of(result.name() + ": " + message));
    result.smallestCase().ifPresent(upload -> lines.add("Smallest failing case: " + upload));
    result.caseCode().ifPresent(code -> lines.add("To replay it: " + replay.apply(code)));
    String type = result.acceptedForgery() ? "forgery" : Baseline.word(result.outcome());
    return new Problem("failure", Optional.of(type), message, lines);
  }

  private static void write(TestCase test, XMLStreamWriter xml) throws XMLStreamException {
    xml.writeStartElement("testcase");
    xml.writeAttribute("classname", SUITE);
    xml.writeAttribute("name", test.name());
    xml.writeAttribute("time", seconds(test.time()));
    if (test.problem().isPresent()) {
      Problem problem = test.problem().get();
      xml.writeStartElement(problem.element());
      if (problem.type().isPresent()) {
        xml.writeAttribute("type", problem.type().get());
      }
      xml.writeAttribute("message", clean(problem.message()));
      xml.writeCharacters(
          String.join("\n", problem.lines().stream().map(JUnitXml::clean).toList()));
      xml.writeEndElement();
    }
    xml.writeEndElement();
  }

  private static String count(List<TestCase> tests, String element) {
    return Long.toString(
        tests.stream()
            .flatMap(test -> test.problem().stream())
            .filter(problem -> problem.element().equals(element))
            .count());
  }

  private static String clean(String text) {
    return NO_CHARACTER.matcher(StandardStreams.printable(text)).replaceAll("\uFFFD");
  }

  private static String seconds(Duration time) {
    return String.format(Locale.ROOT, "%.3f", time.toMillis() / 1000.0);
  }
}

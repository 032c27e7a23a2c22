package io.s3integrity.cli;

import io.s3integrity.testkit.ContractReport;
import io.s3integrity.testkit.TestResult;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The files that a run of the contract writes beside what it prints. */
final class ResultFileOptions {
  private static final Pattern JSON_START = Pattern.compile("\\uFEFF?\\s*\\{\\s*\"test\"");

  @Option(
      names = "--json-file",
      paramLabel = "FILE",
      description = "Write what --json prints to this file.")
  private @Nullable Path json;

  @Option(
      names = "--junit",
      paramLabel = "FILE",
      description = "Write the results to this file as JUnit XML.")
  private @Nullable Path junit;

  List<Path> paths() {
    return Stream.of(json, junit).flatMap(Stream::ofNullable).toList();
  }

  Recorder begin(Optional<Baseline> baseline, ContractPrinter printer) throws IOException {
    return new Recorder(
        json == null ? Optional.empty() : Optional.of(ResultFile.begin(json, JSON_START)),
        junit == null ? Optional.empty() : Optional.of(ResultFile.begin(junit, JUnitXml.START)),
        baseline,
        printer);
  }

  /** Collects the results as they come, and writes them however the run ends. */
  static final class Recorder {
    private final Optional<ResultFile> jsonFile;
    private final Optional<ResultFile> junitFile;
    private final ContractPrinter printer;
    private final StringBuilder jsonLines = new StringBuilder();
    private final JUnitXml xml;
    private long testBegan = System.nanoTime();

    private Recorder(
        Optional<ResultFile> jsonFile,
        Optional<ResultFile> junitFile,
        Optional<Baseline> baseline,
        ContractPrinter printer) {
      this.jsonFile = jsonFile;
      this.junitFile = junitFile;
      this.printer = printer;
      xml = new JUnitXml(baseline, printer::replayLine);
    }

    void record(ContractReport soFar) {
      long now = System.nanoTime();
      if (!soFar.results().isEmpty()) {
        TestResult result = soFar.results().get(soFar.results().size() - 1);
        jsonLines.append(printer.json(result)).append('\n');
        xml.add(result, Duration.ofNanos(now - testBegan));
      }
      testBegan = now;
    }

    void write(Optional<String> whyUnfinished) throws IOException {
      whyUnfinished.ifPresent(xml::addError);
      if (jsonFile.isPresent()) {
        jsonFile.get().write(jsonLines.toString());
      }
      if (junitFile.isPresent()) {
        junitFile.get().write(xml.text());
      }
    }
  }
}

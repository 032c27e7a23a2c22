package io.s3integrity.cli.contract;

import io.s3integrity.testkit.ContractReport;
import io.s3integrity.testkit.TestResult;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Writes the result files anew after each test, so that they are whole however the run ends. */
final class ResultRecorder {
  private final Optional<ResultFile> jsonFile;
  private final Optional<ResultFile> junitFile;
  private final StringBuilder jsonLines = new StringBuilder();
  private JUnitXml xml = new JUnitXml(Optional.empty(), UnaryOperator.identity());
  private long testBegan;

  ResultRecorder(Optional<ResultFile> jsonFile, Optional<ResultFile> junitFile) {
    this.jsonFile = jsonFile;
    this.junitFile = junitFile;
  }

  /** Returns what has to be given the report before the first test and after each. */
  Consumer<ContractReport> follow(Optional<Baseline> baseline, ContractPrinter printer) {
    xml = new JUnitXml(baseline, printer::replayLine);
    return soFar -> {
      if (!soFar.results().isEmpty()) {
        TestResult result = soFar.results().get(soFar.results().size() - 1);
        jsonLines.append(printer.json(result)).append('\n');
        xml.add(result, Duration.ofNanos(System.nanoTime() - testBegan));
      }
      try {
        write(Optional.of("the run was stopped"));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      testBegan = System.nanoTime();
    };
  }

  void write(Optional<String> whyUnfinished) throws IOException {
    if (jsonFile.isPresent()) {
      jsonFile.get().write(jsonLines.toString());
    }
    if (junitFile.isPresent()) {
      junitFile.get().write(xml.text(whyUnfinished));
    }
  }
}

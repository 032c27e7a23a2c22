package io.s3integrity.cli.contract;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The files that a run of the contract writes beside what it prints. */
final class ResultFileOptions {
  private static final Pattern JSON_START =
      Pattern.compile("\\uFEFF?\\s*\\{\\s*\"test\"[^{}]*\"verdict\"");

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

  /** Replaces an earlier run's results at once, so that no build takes them for this run's. */
  ResultRecorder begin() throws IOException {
    var recorder =
        new ResultRecorder(
            json == null ? Optional.empty() : Optional.of(ResultFile.at(json, JSON_START)),
            junit == null ? Optional.empty() : Optional.of(ResultFile.at(junit, JUnitXml.START)));
    recorder.write(Optional.of("the run has not begun; the command's output says why"));
    return recorder;
  }
}

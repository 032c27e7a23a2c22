package io.s3integrity.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** A file that a run of the contract writes its results to. */
final class ResultFile {
  private static final int START = 200;

  private final Path file;

  private ResultFile(Path file) {
    this.file = file;
  }

  /**
   * Empties the file, so that a fault shows before the run, and no build reads an earlier run's
   * results. A file that does not start as such results do is left alone.
   */
  static ResultFile begin(Path file, Pattern start) throws IOException {
    if (Files.isRegularFile(file)
        && Files.size(file) > 0
        && !start.matcher(startOf(file)).lookingAt()) {
      throw new IOException(file + " is not replaced: it holds no results of this kind");
    }
    Path folder = file.toAbsolutePath().resolveSibling("");
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    var results = new ResultFile(file);
    // Opening a pipe twice would end its reader's input.
    if (!Files.exists(file) || Files.isRegularFile(file) || Files.isDirectory(file)) {
      results.write("");
    }
    return results;
  }

  void write(String text) throws IOException {
    Files.write(file, text.getBytes(StandardCharsets.UTF_8));
  }

  private static String startOf(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(START), StandardCharsets.UTF_8);
    }
  }
}

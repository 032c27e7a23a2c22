package io.s3integrity.cli.contract;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** A file that a run of the contract writes its results to. */
final class ResultFile {
  private static final int START = 400;

  private final Path file;

  private ResultFile(Path file) {
    this.file = file;
  }

  /** Creates the file's folder. A file that does not start as such results do is refused. */
  static ResultFile at(Path file, Pattern start) throws IOException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new IOException(file + " is not replaced: it is no regular file");
    }
    if (Files.exists(file) && Files.size(file) > 0 && !start.matcher(startOf(file)).lookingAt()) {
      throw new IOException(file + " is not replaced: it holds no results of this kind");
    }
    Path folder = file.toAbsolutePath().resolveSibling("");
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    return new ResultFile(file);
  }

  void write(String text) throws IOException {
    AtomicFiles.replace(file, text);
  }

  private static String startOf(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(START), UTF_8);
    }
  }
}

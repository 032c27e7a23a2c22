package io.s3integrity.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import io.s3integrity.cli.process.StandardStreams;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** What one run of the command gave. */
public record Run(int status, String out, String err) {
  public static Run of(Object... args) {
    return withInput(new byte[0], args);
  }

  public static Run withInput(byte[] input, Object... args) {
    return run(input, Map.of(), false, args);
  }

  public static Run in(Map<String, String> environment, boolean terminal, String... args) {
    return run(new byte[0], environment, terminal, args);
  }

  static Run ofProcess(ProcessBuilder builder) throws IOException {
    Path err = Files.createTempFile("stderr", null);
    try {
      Process process = builder.redirectError(err.toFile()).start();
      String out = new String(process.getInputStream().readAllBytes(), UTF_8);
      return new Run(process.onExit().join().exitValue(), out, Files.readString(err));
    } finally {
      Files.delete(err);
    }
  }

  private static Run run(
      byte[] input, Map<String, String> environment, boolean terminal, Object[] args) {
    var out = new StringWriter();
    var err = new StringWriter();
    var streams =
        new StandardStreams(
            Bytes.stream(input),
            new PrintWriter(out),
            new PrintWriter(err),
            terminal,
            terminal,
            environment);
    int status =
        Main.run(streams, Arrays.stream(args).map(Object::toString).toArray(String[]::new));
    return new Run(status, out.toString(), err.toString());
  }

  public Map<String, Object> json() throws IOException {
    return JSON.std.mapFrom(out);
  }

  public List<Map<String, Object>> jsonLines() throws IOException {
    List<Map<String, Object>> objects = new ArrayList<>();
    for (String line : out.lines().toList()) {
      objects.add(JSON.std.mapFrom(line));
    }
    return objects;
  }

  /** Returns each key of check's JSON with its verdict. */
  public List<String> verdicts() throws IOException {
    return jsonLines().stream().map(line -> line.get("key") + " " + line.get("verdict")).toList();
  }

  public void assertUsageError(String... cause) {
    assertThat(status).isEqualTo(2);
    assertThat(err.lines()).singleElement().asString().startsWith("s3integrity: ").contains(cause);
  }
}

package io.s3integrity.cli.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;

/** The standard streams and the environment, which tests replace. */
public record StandardStreams(
    InputStream in,
    PrintWriter out,
    PrintWriter err,
    boolean outIsTerminal,
    boolean errIsTerminal,
    Map<String, String> environment) {
  /** With the characters that break lines or reverse the direction of writing. */
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\u2028-\\u202E\\u2066-\\u2069]");

  StandardStreams(InputStream in, PrintWriter out, PrintWriter err, boolean errIsTerminal) {
    this(in, out, err, false, errIsTerminal, Map.of());
  }

  public static StandardStreams standard() {
    return new StandardStreams(
        System.in,
        writer(FileDescriptor.out),
        writer(FileDescriptor.err),
        isTerminal(1),
        isTerminal(2),
        System.getenv());
  }

  /** Keeps text from a file or an argument on one line, and out of the terminal's control. */
  public static String printable(String text) {
    return CONTROL
        .matcher(text)
        .replaceAll(match -> "\\\\u%04x".formatted((int) match.group().charAt(0)));
  }

  public void warn(String message) {
    err.println("s3integrity: " + printable(message));
  }

  public int fail(String message) {
    warn(message);
    return ExitStatus.USAGE_OR_IO;
  }

  public void printJson(Map<String, ?> object) {
    out.println(json(object));
  }

  /** Jackson leaves some control characters as they are, and JSON has the same escapes for them. */
  public static String json(Map<String, ?> object) {
    try {
      return printable(JSON.std.asString(object));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static PrintWriter writer(FileDescriptor descriptor) {
    return new PrintWriter(new FileOutputStream(descriptor), true, UTF_8);
  }

  /** The JDK does not tell this of a single stream, so the launcher or Linux has to. */
  private static boolean isTerminal(int descriptor) {
    try {
      return Boolean.getBoolean(
              descriptor == 1 ? "s3integrity.terminal.out" : "s3integrity.terminal")
          || Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
              .toString()
              .matches("/dev/(pts/|tty).*");
    } catch (IOException e) {
      return false;
    }
  }
}

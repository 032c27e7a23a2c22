package io.s3integrity.cli.contract;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** Writes commands that can be pasted into a shell. */
final class ShellQuoting {
  private ShellQuoting() {}

  /** Returns the words that started this program, as far as they are known. */
  static List<String> thisProgram() {
    String launcher = System.getProperty("s3integrity.launcher");
    if (launcher != null) {
      return List.of(launcher);
    }
    String classPath = System.getProperty("java.class.path", "");
    return classPath.endsWith("s3integrity.jar")
        ? List.of("java", "-jar", classPath)
        : List.of("s3integrity");
  }

  static String line(List<String> words) {
    return words.stream().map(ShellQuoting::quoted).collect(joining(" "));
  }

  private static String quoted(String word) {
    return word.matches("[\\w./:@+,=-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}

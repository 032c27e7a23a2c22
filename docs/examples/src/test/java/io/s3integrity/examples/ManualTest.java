package io.s3integrity.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the manual to code that the tests beside this one compile and run. */
class ManualTest {
  static Stream<Path> pages() throws IOException {
    return Stream.concat(
        Stream.of(Path.of("../../README.md")),
        files("..").stream().filter(file -> file.toString().endsWith(".md")));
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyJavaBlockIsInATest(Path page) throws IOException {
    var tested = new StringBuilder();
    for (Path source : files("src/test/java/io/s3integrity/examples")) {
      tested.append(withoutBlanks(Files.readString(source)));
    }
    assertThat(found("(?s)```java\\R(.*?)```", page))
        .filteredOn(block -> tested.indexOf(withoutBlanks(block)) < 0)
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsToAFile(Path page) throws IOException {
    assertThat(found("\\]\\((?!http)([^)#]+)", page))
        .filteredOn(link -> !Files.exists(page.resolveSibling(link)))
        .isEmpty();
  }

  private static List<String> found(String regex, Path page) throws IOException {
    return Pattern.compile(regex)
        .matcher(Files.readString(page))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  private static List<Path> files(String directory) throws IOException {
    try (Stream<Path> files = Files.list(Path.of(directory))) {
      return files.toList();
    }
  }

  private static String withoutBlanks(String code) {
    return code.replaceAll("\\s", "");
  }
}

package io.s3integrity.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the manual to code that the tests beside this one compile and run. */
class ManualTest {
  static Stream<Path> pages() throws IOException {
    return Stream.concat(
        Stream.of(Path.of("../../README.md"), Path.of("../../CONTRIBUTING.md")),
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
  void everyLinkLeadsToItsFileAndHeading(Path page) throws IOException {
    for (String link : found("\\]\\((?!http)([^)]+)", page)) {
      String[] parts = link.split("#", 2);
      Path file = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
      assertThat(file).exists();
      if (parts.length == 2) {
        assertThat(found("(?m)^#+ (.*)", file).stream().map(ManualTest::anchor))
            .as(link)
            .contains(parts[1]);
      }
    }
  }

  @Test
  void theBomAndTheManualNameThisVersion() throws IOException {
    String version = found("<version>(.*?)<", Path.of("../../pom.xml")).get(0);
    for (Path file : Stream.concat(pages(), Stream.of(Path.of("../../bom/pom.xml"))).toList()) {
      assertThat(
              found("s3-integrity-\\w+(?::|` \\| |</artifactId>\\s*<version>)(\\d[\\w.-]*)", file))
          .as("%s", file)
          .allMatch(version::equals);
    }
  }

  /** The name that GitHub gives a heading. */
  private static String anchor(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-');
  }

  /** Returns the first group of each match. */
  static List<String> found(String regex, Path page) throws IOException {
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

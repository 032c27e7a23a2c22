package io.s3integrity.examples;

import static io.s3integrity.examples.ManualTest.found;
import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ETag;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.testkit.Algorithm;
import io.s3integrity.testkit.Endpoint;
import io.s3integrity.testkit.S3Contract;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Keeps the lists in the manual and in the testkit level with the library. */
class ManualListsTest {
  private static final String ERROR_CODE = "S3Error(?:\\.of)?\\(\\s*\\d+,\\s*\"(\\w+)\"";

  @ParameterizedTest
  @EnumSource
  void eachAlgorithmIsInTheTestkitAndInTheManualWithItsStoredNumber(ChecksumAlgorithm algorithm)
      throws IOException {
    Checksum checksum = Checksum.compute(algorithm, new byte[0]);
    byte[] stored =
        IntegrityRecord.of(ETag.parse("ab".repeat(16)), 0, Optional.of(checksum)).toBytes();

    assertThat(Algorithm.values()).extracting(Algorithm::name).contains(algorithm.name());
    assertThat(found("(\\w+)", page("concepts"))).contains(algorithm.name());
    assertThat(found("(\\d+ [A-Z]\\w+)", page("formats"))).contains(stored[2] + " " + algorithm);
  }

  @Test
  void eachExceptionAndErrorCodeIsInTheManual() throws IOException {
    Set<String> codes = new TreeSet<>();
    try (Stream<Path> files = Files.walk(Path.of("../../core/src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        codes.addAll(found(ERROR_CODE, file));
      }
    }
    Set<String> named = new TreeSet<>();
    for (String name : List.of("errors", "authentication", "forms")) {
      named.addAll(found("`(\\w+)`", page(name)));
    }

    assertThat(named)
        .containsAll(codes)
        .containsAll(
            Stream.of(IntegrityException.class.getPermittedSubclasses())
                .map(Class::getSimpleName)
                .toList());
    assertThat(codes).contains("BadDigest");
  }

  @Test
  void theManualCountsTheContractsTests() throws IOException {
    // Nothing is sent until a test runs.
    var endpoint = Endpoint.of(URI.create("http://127.0.0.1:1"), "test", "testsecret");
    try (var tests = S3Contract.of(endpoint).withAuthentication().tests()) {
      assertThat(found("suite of (\\d+) tests", page("contract")))
          .containsExactly(Long.toString(tests.count()));
    }
  }

  private static Path page(String name) {
    return Path.of("../" + name + ".md");
  }
}

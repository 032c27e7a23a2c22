package io.s3integrity.cli.contract;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.cli.Run;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.server.ExampleServer;
import io.s3integrity.testkit.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BaselineTest {
  private static final String TITLE = "s3integrity contract baseline 1\n";
  private static final String TRAILER = "refuses WRONG_TRAILER in STREAMING_UNSIGNED_TRAILER";

  /** Lines of a file as format 1 has them. They have to be read in every release. */
  private static final String RELEASED =
      """
      s3integrity contract baseline 1
      # Outcomes, from best to worst: pass, skip, other-answer, refused-valid, damage
      pass           stores SHA256
      skip           stores STREAMING_ECDSA
      other-answer   stores SHA512 checksums
      refused-valid  completes multipart CRC32 FULL_OBJECT
      damage         refuses WRONG_TRAILER in a part
      """;

  private static final String QUICK =
      " --tries 1 --without multipart,sha1,sha256,sha512,md5,xxhash3,xxhash64,xxhash128"
          + ",streaming-ecdsa,streaming-ecdsa-trailer";
  private static final UploadPolicy SOUND = UploadPolicy.compatible();
  private static final UploadPolicy CARELESS = SOUND.withoutChecksumValueChecks();

  @TempDir Path directory;

  @Test
  void aServerIsJudgedByItsOwnEarlierRun() throws IOException {
    Path file = directory.resolve("baseline.txt");
    String both = "--baseline " + file + " --write-baseline " + file;

    assertThat(contract(CARELESS, "--write-baseline " + file).status()).isZero();
    assertThat(Files.readString(file))
        .startsWith(TITLE + "# Written with --seed 0 --tries 1 --without MULTIPART,SHA1,")
        .contains("\npass           stores SHA256\n")
        .contains("\ndamage         " + TRAILER + "\n");
    assertThat(Baseline.read(file).lines()).hasSize(184);

    Run mended = contract(SOUND, both);
    assertThat(mended.status()).isZero();
    assertThat(mended.err()).isEmpty();
    assertThat(mended.out())
        .contains(
            "Better than the baseline",
            TRAILER + " (a wrong checksum in the trailer): damage -> pass",
            "0 worse than the baseline");
    String ofSound = Files.readString(file);
    assertThat(ofSound).doesNotContain("\ndamage");

    Run broken = contract(CARELESS, both);
    assertThat(broken.status()).isEqualTo(1);
    assertThat(broken.out()).contains("Worse than the baseline", ": pass -> damage", "0 better");
    assertThat(broken.err()).contains("was not written");
    assertThat(file).hasContent(ofSound);
  }

  @ParameterizedTest
  @CsvSource({
    // The line, how the test ends now, and what follows.
    "pass,          pass,   0, '0 worse than the baseline, 0 better'",
    "pass,          skip,   1, 'pass -> skip'",
    "pass,          damage, 1, '--replay WRONG_TRAILER:'",
    "skip,          pass,   0, '0 worse than the baseline, 1 better'",
    "skip,          skip,   0, '0 worse than the baseline, 0 better'",
    "skip,          damage, 1, 'skip -> damage'",
    "other-answer,  damage, 1, '1 worse than the baseline, 0 better'",
    "damage,        damage, 0, '0 worse than the baseline, 0 better'",
    "damage,        skip,   0, 'is now skipped, which shows no mending'",
    "refused-valid, skip,   0, '0 worse than the baseline, 0 better'",
    "absent,        damage, 0, '0 better, 1 not in it'"
  })
  void onlyAWorseTestFailsTheRun(String line, String now, int status, String said)
      throws IOException {
    Path file = save(TITLE + (line.equals("absent") ? "pass stores SHA256" : line + " " + TRAILER));
    Run run =
        contract(
            now.equals("damage") ? CARELESS : SOUND,
            "--json --only refuses_WRONG_TRAILER_in_STREAMING_UNSIGNED_TRAILER --baseline "
                + file
                + (now.equals("skip") ? " --without STREAMING_UNSIGNED_TRAILER" : ""));
    assertThat(run.status()).isEqualTo(status);
    assertThat(run.out()).hasLineCount(1);
    assertThat(run.err()).contains(said).doesNotContain("for no test");
  }

  @Test
  void aLineForNoTestIsNamed() throws IOException {
    Run run = contract(SOUND, "--baseline " + save(TITLE + "pass stores SHA265"));
    assertThat(run.err()).contains("the baseline has a line for no test: stores SHA265");
  }

  @Test
  void readsTheReleasedFormatHoweverItWasSaved() throws IOException {
    List<Baseline.Line> lines = Baseline.read(save(RELEASED)).lines();
    assertThat(lines).map(Baseline.Line::outcome).containsExactly(Outcome.values());
    assertThat(lines.get(4).test()).isEqualTo("refuses WRONG_TRAILER in a part");
    for (byte[] saved :
        List.of(
            ("\uFEFF" + RELEASED.replace("\n", " \r\n\r\n")).getBytes(UTF_8),
            RELEASED.getBytes(UTF_16),
            ("# Ours\n" + RELEASED.replaceAll("  +", "\t").replace("a part", "a part # known"))
                .getBytes(UTF_8),
            (RELEASED + "DAMAGE refuses WRONG_TRAILER in a part (as the report names it)")
                .getBytes(UTF_8))) {
      assertThat(Baseline.read(Files.write(directory.resolve("saved"), saved)).lines())
          .isEqualTo(lines);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                                       | it is no baseline
          TITLE                                    | it lists no test
          pass stores SHA256                       | lacks the line 's3integrity contract baseline 1'
          {"test": "stores SHA256"}                | lacks the line
          s3integrity contract baseline 2¦pass x   | its format is 2
          TITLE<<<<<<< HEAD¦pass x                 | line 2 is not an outcome and a test
          TITLE¦fail stores SHA256                 | line 3 is not an outcome and a test
          TITLEpass                                | line 2 is not
          TITLEpass stores MD5¦skip stores md5     | line 3 gives a second outcome
          """)
  void aFileThatCannotBeTrustedEndsTheRunBeforeItsFirstRequest(String text, String why)
      throws IOException {
    Path file = save(text.replace("TITLE", TITLE).replace('¦', '\n'));
    Run.of("contract", "http://127.0.0.1:1", "--access-key=k", "--secret-key=s", "--baseline", file)
        .assertUsageError(file + ": ", why);
  }

  @Test
  void aSortedFileIsTheSame() throws IOException {
    String sorted = String.join("\n", RELEASED.lines().sorted().toList());
    assertThat(Baseline.read(save(sorted)).lines())
        .containsExactlyInAnyOrderElementsOf(Baseline.read(save(RELEASED)).lines());
  }

  private Path save(String text) throws IOException {
    return Files.writeString(directory.resolve("saved"), text);
  }

  private Run contract(UploadPolicy policy, String arguments) throws IOException {
    var keys = KeyLookup.of("id", "hush");
    try (var server =
        ExampleServer.start(0, directory.resolve("data"), policy, Duration.ofMinutes(2), keys)) {
      return Run.in(
          Map.of("AWS_ACCESS_KEY_ID", "id", "AWS_SECRET_ACCESS_KEY", "hush"),
          false,
          ("contract " + server.endpoint() + " " + arguments + QUICK).split(" "));
    }
  }
}

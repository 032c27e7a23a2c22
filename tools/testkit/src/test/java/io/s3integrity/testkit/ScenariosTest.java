package io.s3integrity.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.s3integrity.testkit.RawServer.Response;
import io.s3integrity.testkit.ScenarioFaults.Row;
import io.s3integrity.testkit.internal.plan.Clause;
import io.s3integrity.testkit.internal.plan.ScenarioClauses;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tests of what follows an upload, against the example server with one fault or with none. */
@Tag("slow")
class ScenariosTest {
  @TempDir static Path directory;
  private static Relay relay;

  @BeforeAll
  static void start() throws IOException {
    relay = new Relay(directory);
  }

  @AfterEach
  void leavesNothingBehind() {
    relay.fault = call -> null;
    assertThat(directory.resolve("buckets")).isEmptyDirectory();
    assertThat(directory.resolve("uploads")).isEmptyDirectory();
  }

  @AfterAll
  static void stop() throws IOException {
    relay.close();
  }

  static List<Row> faults() {
    return ScenarioFaults.all();
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aFaultFailsItsTestAndReplays(Row row) throws IOException {
    S3Contract contract = quickContract(row.test());
    relay.fault = row.fault();
    List<TestResult> results = contract.only(row.test()).run(soFar -> {}).results();

    assertThat(results).singleElement().asString().contains(row.words());
    TestResult failed = results.get(0);
    assertThat(failed.acceptedForgery()).isEqualTo(row.words().contains("forged"));
    assertThat(failed.smallestCase().orElseThrow().startsWith("a file of "))
        .isEqualTo(row.test().contains("a form"));
    String code = failed.caseCode().orElseThrow();
    assertThat(contract.replay(code, line -> {}).reason()).isEqualTo(failed.reason());
    relay.fault = call -> null;
    assertThat(contract.replay(code, line -> {}).outcome()).isEqualTo(Outcome.PASSED);
  }

  @Test
  void everyTestHasAFault() {
    assertThat(faults().stream().map(Row::test).distinct())
        .containsExactlyInAnyOrderElementsOf(
            ScenarioClauses.all().stream().map(Clause::name).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      GET .*attributes     ; GetObjectAttributes ; 501 ; GetObjectAttributes: 501       ; 0 passed, 0 failed, 2 skipped
      POST [^?]* .*type    ; a form              ; 405 ; a form, a form with a checksum ; 0 passed, 0 failed, 7 skipped
      GET .*partNumber=2   ; by part number      ; 501 ; a read by part number got 501  ; 1 passed, 1 failed, 0 skipped
      PUT .*if-none.*copy  ; If-None-Match in    ; 501 ; If-None-Match in CopyObject:   ; 3 passed, 0 failed, 1 skipped
      GET .*uploadId       ; ListParts           ; 500 ; ListParts got 500              ; 0 passed, 1 failed, 0 skipped
      """)
  void aCallIsUnsupportedOnlyIfItsFirstRequestIsDeclined(
      String calls, String tests, int status, String line, String counts) throws IOException {
    relay.fault = call -> call.is(calls) ? Response.error(status, "No", "") : null;
    assertThat(quickContract("").only(tests).run(soFar -> {}).toString())
        .contains(line)
        .endsWith(counts);
  }

  @Test
  void aFaultOfAnUploadFailsNoTestOfWhatFollowsIt() throws IOException {
    relay.fault =
        call ->
            call.is("POST .*uploadId") && call.body.contains("CRC32") ? Response.of(500, "") : null;
    assertThat(quickContract("").only("multipart object").run(soFar -> {}))
        .hasToString("5 passed, 0 failed, 0 skipped");
  }

  @Test
  void aServerThatIsSilentAfterACutHasNotHung() throws IOException {
    relay.fault =
        call -> {
          if (call.isCut()) {
            try {
              new CountDownLatch(1).await();
            } catch (InterruptedException e) {
              throw new IOException("The relay is closed", e);
            }
          }
          return null;
        };
    S3Contract patient = quickContract("").withTimeout(Duration.ofDays(1));
    assertThat(patient.only("cut off in SHA256").run(soFar -> {}))
        .hasToString("1 passed, 0 failed, 0 skipped");
  }

  @Test
  void aServerWithoutHeadIsAskedByGetAlone() throws IOException {
    relay.fault = call -> call.is("HEAD") ? Response.of(501, "") : null;
    assertThat(quickContract("").only("read").run(soFar -> {}).toString())
        .endsWith(" 0 failed, 0 skipped");
  }

  @Test
  void anExpiredFormIsSignedAtThePresentTime() throws IOException {
    List<Instant> times = new CopyOnWriteArrayList<>();
    relay.fault =
        call -> {
          Matcher date = Pattern.compile("\\d{8}T\\d{6}Z").matcher(call.body);
          if (date.find()) {
            times.add(
                DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmssX")
                    .parse(date.group(), Instant::from));
          }
          return null;
        };
    Instant start = Instant.now().minusSeconds(1);
    assertThat(quickContract("").replay("FORM_EXPIRED:SHA256,1", line -> {}).outcome())
        .isEqualTo(Outcome.PASSED);
    assertThat(times).hasSize(3).allMatch(start::isBefore);
  }

  @Test
  void aServersTextStaysTextWhenItIsSentBack() throws IOException {
    relay.fault = call -> call.is("PUT") ? call.forward().with("etag", "\033[2J") : null;
    List<String> lines = new ArrayList<>();
    quickContract("").replay("READ_IF_MATCH:SHA256,1", lines::add);
    assertThat(lines).contains("> if-match: \"\\033[2J\"").noneMatch(line -> line.contains("\033"));
  }

  @Test
  void aSkipSaysThatNoChecksumsAreReturned() throws IOException {
    relay.fault = call -> call.forward().with("x-amz-checksum-crc32", null);
    assertThat(quickContract("").only("copies with a new algorithm").run(soFar -> {}).results())
        .singleElement()
        .asString()
        .endsWith("SKIPPED: the server returns no checksums");
  }

  @Test
  void aLoserWhoseAnswerIsLostToAResetAsksAgain() throws IOException {
    Set<String> reset = ConcurrentHashMap.newKeySet();
    relay.fault =
        call -> {
          Response right = call.forward();
          return right.status() == 412 && reset.add(call.target) ? Response.RESET : right;
        };
    assertThat(quickContract("").only("two writers").run(soFar -> {}))
        .hasToString("1 passed, 0 failed, 0 skipped");
    assertThat(reset).isNotEmpty();
  }

  @Test
  void theLoserOfARaceMayGetAConflict() throws IOException {
    relay.fault =
        call -> {
          Response right = call.forward();
          return right.status() == 412
              ? Response.error(409, "ConditionalRequestConflict", "")
              : right;
        };
    assertThat(quickContract("").only("two writers").run(soFar -> {}))
        .hasToString("1 passed, 0 failed, 0 skipped");
  }

  @Test
  void withAVirtualHostNoRequestHasTheBucketInItsPath() throws IOException {
    Set<String> seen = ConcurrentHashMap.newKeySet();
    relay.fault =
        call -> {
          seen.add(
              (call.headers.get("host") + " " + call.path())
                  .replaceAll("s3-contract-[-0-9a-f]{36}", "B")
                  .replaceAll("\\d+", "N"));
          return null;
        };
    for (String tests : List.of("copies", "a form", "DeleteObjects", "URL")) {
      assertThat(
              quickContract("")
                  .withVirtualHost("LocalHost")
                  .only(tests)
                  .run(soFar -> {})
                  .toString())
          .contains(" 0 failed")
          .doesNotContain("Unsupported");
    }
    assertThat(seen)
        .containsOnly("B.localhost:N /", "B.localhost:N /B-key-N", "B.localhost:N /B-scratch");
  }

  @Test
  void aDomainThatTheServerDoesNotKnowEndsTheRun() {
    assertThatIOException()
        .isThrownBy(() -> quickContract("").withVirtualHost("example.test").run(soFar -> {}))
        .withMessageContainingAll("Does it take the bucket from the host", ".example.test:");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "127.0.0.1", "localhost:9000", "http://localhost", "a\r\nb: c", ".a"})
  void aDomainIsAHostName(String domain) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> quickContract("").withVirtualHost(domain));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "RANGE:SHA256,2",
        "RANGE:MULTIPART:SHA256,5+SHA256,5",
        "RANGE:OTHER:SHA256,5",
        "PART_NUMBER:MULTIPART:SHA256,5242880+SHA256,0",
        "LIST_PARTS:SHA256,5",
        "LIST_PARTS:MULTIPART:SHA256,5,CRC32+SHA256,5",
        "HEAD:FULL_OBJECT:SHA256,5,SHA1",
        "HEAD:SHA256,5+SHA256,5",
        "FORM:MULTIPART:SHA256,5",
        "FORM_WRONG_CHECKSUM:SHA256,5",
        "CUT_OFF:STREAMING_HMAC,1"
      })
  void aCaseThatS3WouldNotAnswerAsExpectedIsNotSent(String code) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> quickContract("").replay(code, line -> {}))
        .withMessageStartingWith("Not the code of a case");
  }

  /** Has CRC32, three modes, and any mode that the test's name ends in. */
  private static S3Contract quickContract(String test) {
    Stream<Mode> modes =
        EnumSet.range(Mode.STREAMING_HMAC, Mode.STREAMING_ECDSA_TRAILER).stream()
            .filter(mode -> !test.endsWith(mode.name()));
    return S3Contract.of(relay.endpoint())
        .without(EnumSet.complementOf(EnumSet.of(Algorithm.CRC32)).toArray(Capability[]::new))
        .without(modes.toArray(Capability[]::new))
        .withTries(1);
  }
}

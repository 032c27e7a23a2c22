package io.s3integrity.cli.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.S3Gate;
import io.s3integrity.cli.Run;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.server.ExampleServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against a server that authenticates, and compares no checksum. */
class ContractTest {
  private static final String QUICK =
      " --without streaming-ecdsa,STREAMING_ECDSA_TRAILER,sha-1,sha256,sha512,md5 --without xxhash3,xxhash64,xxhash128,multipart";
  private static final Map<String, String> KEYS =
      Map.of("AWS_ACCESS_KEY_ID", "id", "AWS_SECRET_ACCESS_KEY", "hush\r", "AWS_REGION", "");

  @TempDir Path directory;
  private ExampleServer server;
  private boolean terminal;

  @BeforeEach
  void start() throws IOException {
    S3Gate careless =
        S3Gate.authenticating(RequestAuthenticator.create(), KeyLookup.of("id", "hush"))
            .withDomains("localhost", "s3.test")
            .withPolicy(UploadPolicy.compatible().withoutChecksumValueChecks());
    server = ExampleServer.start(0, directory, careless, Duration.ofMinutes(2));
  }

  @AfterEach
  void leavesNoBucket() throws IOException {
    server.close();
    assertThat(directory.resolve("buckets")).isEmptyDirectory();
  }

  @Test
  void printsAnObjectForEachTestWithAReplayThatWorks() throws IOException {
    Run run = contract(KEYS, "--only trailer --json" + QUICK);
    List<Map<String, Object>> tests = new ArrayList<>();
    for (String line : run.out().lines().toList()) {
      tests.add(JSON.std.mapFrom(line));
    }
    assertThat(run.status()).isEqualTo(1);
    assertThat(tests).extracting("verdict").containsOnly("pass", "fail", "skip");
    Map<String, Object> failed =
        tests.stream().filter(test -> test.containsValue("damage")).findFirst().orElseThrow();
    assertThat(failed.get("test")).asString().startsWith("refuses WRONG_CHECKSUM in STREAMING_");

    Run replay = contract(KEYS, failed.get("replay").toString().split(" ", 4)[3]);
    assertThat(replay.status()).isEqualTo(1);
    assertThat(replay.out())
        .contains("> PUT /s3-contract-", "< 200")
        .endsWith("fail: " + failed.get("reason") + System.lineSeparator());
  }

  @Test
  void passesWithProgressOnATerminal() {
    terminal = true;
    Run run = contract(Map.of(), "--access-key id --secret-key hush --only expired_url" + QUICK);
    assertThat(run.status()).isZero();
    assertThat(run.out().lines()).containsExactly("1 passed, 0 failed, 0 skipped");
    assertThat(run.err()).contains("probing", "1 of 1 tests, 0 failed").endsWith("\r\033[K");
  }

  @ParameterizedTest
  @CsvSource({
    "URL --virtual-host, localhost",
    "--virtual-host URL, localhost",
    "--virtual-host --seed 1 URL, localhost",
    "--virtual-host s3.test URL, s3.test",
    "URL --virtual-host=S3.test, s3.test"
  })
  void putsTheBucketInTheHost(String arguments, String domain) {
    String line = "contract " + arguments.replace("URL", server.endpoint().toString());
    Run run = Run.in(KEYS, false, (line + " --replay COPY:SHA256,1").split(" "));
    assertThat(run.status()).isZero();
    assertThat(run.out().lines().filter(each -> each.startsWith("> host")))
        .isNotEmpty()
        .allMatch(each -> each.matches("> host: s3-contract-[-\\w]+\\." + domain + ":\\d+"));
  }

  @Test
  void aReplayLineKeepsTheVirtualHost() {
    assertThat(contract(KEYS, "--virtual-host --only wrong_trailer" + QUICK).out())
        .contains(" --virtual-host=localhost ");
  }

  @Test
  void neverPrintsTheSecret() {
    Run run = contract(Map.of(), "--access-key id --secret-key hush --only wrong_trailer" + QUICK);
    assertThat(run.out()).contains("--access-key id", "--replay WRONG_TRAILER:");
    assertThat(run.out() + run.err()).contains("AWS_SECRET_ACCESS_KEY").doesNotContain("hush");
    for (String mistyped : List.of("--secretkey=hush", "--secretkey hush")) {
      assertThat(contract(KEYS, mistyped).err()).contains("'--secretkey'").doesNotContain("hush");
    }
  }

  @Test
  void sendsATokenOnlyWithItsOwnKey() {
    var environment = Map.of("AWS_ACCESS_KEY_ID", "id", "AWS_SESSION_TOKEN", "t");
    String replay = " --secret-key hush --replay VALID:SHA256,1";
    assertThat(contract(environment, replay).out()).contains("x-amz-security-token");
    var others = Map.of("AWS_ACCESS_KEY_ID", "other", "AWS_SESSION_TOKEN", "t");
    assertThat(contract(others, "--access-key id" + replay).out())
        .contains("pass")
        .doesNotContain("x-amz-security-token");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      --secret-key wrong     | refuses these credentials: CreateBucket got 403 SignatureDoesNotMatch
      --without CRC16        | 'CRC16' is none of mode:SHA256, UNSIGNED
      --only nothing         | No test has this in its name
      --timeout soon         | is no time
      --timeout 0            | from a millisecond
      --tries 0              | at least 1
      --replay x             | Not the code of a case
      --replay x --only y    | takes no --only
      --replay x --baseline y | takes no baseline
      --write-baseline x --only y | takes no --only
      --replay x --junit y   | takes no --junit
      --junit x --json-file ./x | a file of their own
      --junit x --write-baseline x | a file of their own
      --junit pom.xml        | pom.xml is not replaced
      --json-file pom.xml    | pom.xml is not replaced
      --junit src            | src
      --junit pom.xml/x      | pom.xml
      --virtual-host=a:1     | a name with no port
      --virtual-host=other   | Does it take the bucket from the host
      --baseline absent      | absent: No such file or directory
      --write-baseline no/such | its folder does not exist
      --write-baseline pom.xml | pom.xml is not replaced: it is no baseline
      --write-baseline src   | src is not replaced
      """)
  void saysWhyItCannotRun(String arguments, String why) {
    Run run = contract(KEYS, arguments);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(why).hasLineCount(1);
  }

  @Test
  void needsAnAddressAndKeys() {
    Run.of("contract").assertUsageError("URL");
    Run.of("contract", server.endpoint()).assertUsageError("--access-key");
    Run.of("contract", "127.0.0.1:1", "--access-key", "k", "--secret-key", "s")
        .assertUsageError("http://127.0.0.1:9000");
  }

  @ParameterizedTest
  @CsvSource({"500ms,500", "1.5s,1500", "30,30000", "2 MIN,120000", "PT5S,5000", "1h,3600000"})
  void readsTimes(String text, long millis) {
    assertThat(new Durations().convert(text)).hasMillis(millis);
  }

  private Run contract(Map<String, String> environment, String arguments) {
    String line = "contract " + server.endpoint() + " " + arguments.strip();
    return Run.in(environment, terminal, line.split(" "));
  }
}

package io.s3integrity.cli.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.chunked.SigningKey;
import io.s3integrity.cli.Run;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.server.ExampleServer;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xml.sax.InputSource;

/** Against a server that compares no checksum, and checks no request's signature. */
class ResultFilesTest {
  private static final String TRAILER = "refuses WRONG_TRAILER in STREAMING_UNSIGNED_TRAILER";
  private static final String QUICK =
      " --tries 1 --without multipart,sha1,sha256,sha512,md5,xxhash3,xxhash64,xxhash128"
          + ",streaming-ecdsa,streaming-ecdsa-trailer";

  @TempDir Path directory;
  private Path xml;
  private ExampleServer server;

  @BeforeEach
  void start() throws IOException {
    xml = directory.resolve("new/folder/contract.xml");
    var careless =
        UploadPolicy.compatible()
            .withSigningKey(SigningKey.fromSecret("s"))
            .withoutChecksumValueChecks();
    server = ExampleServer.start(0, directory.resolve("data"), careless, Duration.ofMinutes(2));
  }

  @AfterEach
  void stop() throws IOException {
    server.close();
  }

  @Test
  void oneRunGivesTheReportTheJsonAndTheXml() throws Exception {
    Path json = directory.resolve("contract.jsonl");
    String tests = "--authenticate --only in_STREAMING_UNSIGNED_TRAILER";
    Run run = contract(tests + " --json-file " + json);

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out())
        .startsWith("A forged request was accepted")
        .contains(
            "%s passed, %s failed, 0 skipped"
                .formatted(inXml("count(//testcase[not(*)])"), inXml("/testsuite/@failures")));
    assertThat(inXml("count(//failure) = /*/@failures and count(//testcase) = /*/@tests"))
        .isEqualTo("true");
    assertThat(inXml("//testcase[@name='" + TRAILER + "']/failure[@type='damage']"))
        .contains("and got 200", "Smallest failing case: ", " --replay WRONG_TRAILER:");
    assertThat(inXml("//failure[@type='forgery']/../@name"))
        .startsWith("refuses MADE_UP_SIGNATURE");

    String written = Files.readString(json);
    assertThat(contract(tests + " --json --json-file " + json).out())
        .isEqualToNormalizingNewlines(written);
    assertThat(json).hasContent(written);
    assertThat(written.lines().filter(line -> line.contains("MADE_UP_SIGNATURE")))
        .singleElement()
        .asString()
        .contains("\"kind\":\"damage\",\"forged\":true");
    assertThat(written.lines().filter(line -> line.contains(TRAILER)))
        .noneMatch(line -> line.contains("forged"));
  }

  @ParameterizedTest
  @CsvSource({
    "pass TEST,          '',                      failure, worse than the baseline's pass: a damaged",
    "damage TEST,        '',                      skipped, fails in the baseline too: a damaged",
    "pass stores SHA256, '',                      skipped, 'fails, and is not in the baseline: a damaged'",
    "pass TEST,          --without WRONG_TRAILER, failure, worse than the baseline's pass: WRONG_TRAILER is left out",
    "skip TEST,          --without WRONG_TRAILER, skipped, WRONG_TRAILER is left out"
  })
  void withABaselineTheXmlAgreesWithTheExitStatus(
      String line, String more, String element, String message) throws Exception {
    Path baseline =
        Files.writeString(
            directory.resolve("baseline"),
            "s3integrity contract baseline 1\n" + line.replace("TEST", TRAILER));
    Run run =
        contract(
            ("--baseline " + baseline + " --only " + TRAILER.replace(' ', '_') + " " + more)
                .strip());

    assertThat(inXml("/testsuite/@failures")).isEqualTo(Integer.toString(run.status()));
    assertThat(inXml("//" + element + "/@message")).startsWith(message);
  }

  @Test
  void aRunThatCannotStartLeavesAnErrorInPlaceOfEarlierResults() throws Exception {
    assertThat(contract("--only stores_UNSIGNED").status()).isZero();
    server.close();

    assertThat(contract("--only stores_UNSIGNED").status()).isEqualTo(2);
    assertThat(inXml("/testsuite[@tests=1][@errors=1]/testcase/error/@message"))
        .contains("cannot reach");
  }

  @Test
  void aWrongOptionLeavesNoEarlierResults() throws Exception {
    assertThat(contract("--only stores_UNSIGNED").status()).isZero();

    contract("--baseline " + directory.resolve("absent")).assertUsageError("absent");
    assertThat(inXml("/testsuite[@tests=1]/@errors")).isEqualTo("1");
  }

  @Test
  void otherJsonIsNotReplaced() throws IOException {
    Path settings = Files.writeString(directory.resolve("settings.json"), "{\"test\": \"jest\"}");
    contract("--json-file " + settings).assertUsageError("is not replaced");
    assertThat(settings).hasContent("{\"test\": \"jest\"}");
  }

  @Test
  void anyTextStaysText() throws XPathExpressionException {
    var results = new JUnitXml(Optional.empty(), UnaryOperator.identity());
    String text = results.text(Optional.of("<a b=\"&amp;\">]]>\0\uFFFF\uD800 \uD83D\uDE00"));
    assertThat(evaluate("//error/@message", text))
        .isEqualTo("<a b=\"&amp;\">]]>\\u0000\uFFFD\uFFFD \uD83D\uDE00");
  }

  private Run contract(String arguments) {
    String line = "contract " + server.endpoint() + " --junit " + xml + " " + arguments + QUICK;
    return Run.in(
        Map.of("AWS_ACCESS_KEY_ID", "id", "AWS_SECRET_ACCESS_KEY", "s"), false, line.split(" "));
  }

  private String inXml(String path) throws IOException, XPathExpressionException {
    return evaluate(path, Files.readString(xml));
  }

  private static String evaluate(String path, String text) throws XPathExpressionException {
    return XPathFactory.newDefaultInstance()
        .newXPath()
        .evaluate(path, new InputSource(new StringReader(text)));
  }
}

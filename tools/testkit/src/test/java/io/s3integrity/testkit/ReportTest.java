package io.s3integrity.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.s3integrity.testkit.BrokenServer.Bug;
import io.s3integrity.testkit.RawServer.Response;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole runs: which tests a fault fails, and what the report says. */
@Tag("slow")
class ReportTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      TRAILER_IGNORED                | 3 | DAMAGE        | refuses WRONG_TRAILER in .*
      LAST_CHUNK_SIGNATURE_UNCHECKED | 3 | DAMAGE        | refuses WRONG_LAST_CHUNK_SIGNATURE in .*
      CONTENT_MD5_IGNORED            | 12 | DAMAGE       | refuses .* Content-MD5.
      CONTENT_MD5_IGNORED_IN_PARTS   | 3 | DAMAGE        | refuses .* in a part .*
      LARGE_BODIES_UNCHECKED         | 1 | DAMAGE        | refuses CHANGED_BYTE in STREAMING_UNSIGNED.*
      SHA512_IGNORED                 | 1 | DAMAGE        | refuses a wrong SHA512 checksum
      CRC32C_MISCOMPUTED             | 1 | REFUSED_VALID | stores CRC32C checksums
      EMPTY_HMAC_REFUSED             | 1 | REFUSED_VALID | stores STREAMING_HMAC
      CHECKSUMS_NOT_RETURNED         | 3 | OTHER_ANSWER  | stores .* checksums
      OPAQUE_ETAGS                   | 1 | OTHER_ANSWER  | stores SHA256
      PART_ETAGS_UNCHECKED           | 1 | DAMAGE        | completes multipart without a checksum
      """)
  void aFaultFailsItsOwnTestsAndNoOthersAndReplays(
      Bug bug, int count, Outcome outcome, String names) throws IOException {
    try (var server = new BrokenServer(bug);
        var mended = new BrokenServer()) {
      List<TestResult> failed = failures(run(server.contract()));
      assertThat(failed).hasSize(count).allMatch(result -> result.name().matches(names));
      assertThat(failed).extracting(TestResult::outcome).containsOnly(outcome);
      String code = failed.get(0).caseCode().orElseThrow();
      assertThat(server.contract().replay(code, line -> {}).reason())
          .isEqualTo(failed.get(0).reason());
      assertThat(mended.contract().replay(code, line -> {}).outcome()).isEqualTo(Outcome.PASSED);
      assertThat(server.stored).isEmpty();
    }
  }

  @Test
  void whatIsDeclinedIsReportedOnceAndFailsNothing() throws IOException {
    try (var server = new BrokenServer()) {
      server.front =
          request -> {
            if (request.headers().get("x-amz-content-sha256").contains("HMAC")) {
              return Response.error(501, "NotImplemented", "No &lt;chunks&gt;\n\033[2J");
            }
            boolean declined =
                BrokenServer.uses(request, Algorithm.SHA512)
                    || request.headers().containsValue("x-amz-checksum-crc32c");
            return declined ? Response.error(400, "InvalidRequest", "Unknown") : null;
          };
      ContractReport report = run(server.contract());
      assertThat(report.toString())
          .startsWith(
              """
              Unsupported, so its tests were skipped
                STREAMING_HMAC, STREAMING_HMAC_TRAILER: 501 NotImplemented "No <chunks> [2J"
                CRC32C in a trailer, SHA512: 400 InvalidRequest "Unknown"
                multipart CRC32 COMPOSITE, multipart CRC32 FULL_OBJECT, multipart CRC32C COMPOSITE, multipart CRC32C FULL_OBJECT: 501 NotImplemented "Only plain parts"
                authentication: the server takes\
              """)
          .contains(" 0 failed");
      assertThat(report.results())
          .hasSize(report.testCount())
          .filteredOn(result -> result.name().contains("CRC32C checksum"))
          .extracting(TestResult::outcome)
          .containsExactly(Outcome.PASSED, Outcome.PASSED);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "TRAILER_IGNORED_IN_PARTS, refuses WRONG_TRAILER in a part, got 200",
    "REFUSED_PART_KEPT, refuses WRONG_SHA256 in a part, replaced the good one"
  })
  void aFaultOfUploadPartAloneIsFound(Bug bug, String test, String words) throws IOException {
    try (var server = new BrokenServer(bug)) {
      assertThat(run(server.contract().only(test)).results())
          .singleElement()
          .asString()
          .contains("DAMAGE", words);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "content-md5, Content-MD5: 501",
    "partNumber, MULTIPART: 501",
    "partNumber.*HMAC-SHA256-PAYLOAD, 'STREAMING_HMAC in a part, STREAMING_HMAC_TRAILER in a part: 501'",
    "x-amz-checksum-, 'CRC32, CRC32C, SHA512'"
  })
  void whateverIsDeclinedFailsNothing(String declined, String line) throws IOException {
    try (var server = new BrokenServer()) {
      server.front =
          request ->
              (request.target() + request.headers()).matches(".*" + declined + ".*")
                  ? Response.error(501, "NotImplemented", "No")
                  : null;
      assertThat(run(server.contract()).toString()).contains(line, " 0 failed");
    }
  }

  @Test
  void forgedUrlsAreSkippedWhereValidOnesAreDeclined() throws IOException {
    try (var server = new BrokenServer()) {
      server.front =
          request ->
              request.target().contains("X-Amz-Signature")
                  ? Response.error(403, "AccessDenied", "No URLs")
                  : null;
      assertThat(run(server.contract().withAuthentication().only("URL")).toString())
          .contains("presigned URLs: 403")
          .endsWith("0 passed, 0 failed, 5 skipped");
    }
  }

  @Test
  void aModeThatCrashesTheServerIsAFailureOfItsOwn() throws IOException {
    try (var server = new BrokenServer()) {
      server.front =
          request ->
              request.headers().get("x-amz-content-sha256").endsWith("HMAC-SHA256-PAYLOAD")
                  ? Response.of(500, "NullPointerException")
                  : null;
      assertThat(failures(run(server.contract())))
          .singleElement()
          .hasToString(
              "stores STREAMING_HMAC: REFUSED_VALID: a valid upload got 500 \"NullPointerException\"");
      assertThat(run(server.contract().only("refuses CHANGED_BYTE in STREAMING_HMAC")).warnings())
          .singleElement()
          .asString()
          .contains("valid uploads");
    }
  }

  @Test
  void theGravestComesFirstAndAllFitsAScreen() throws IOException {
    try (var server =
        new BrokenServer(Bug.OTHER_ERROR_CODES, Bug.TRAILER_IGNORED, Bug.CRC32C_MISCOMPUTED)) {
      ContractReport report = run(server.contract());
      assertThat(failures(report)).hasSizeGreaterThan(40);
      assertThat(report.toString())
          .containsSubsequence(
              "Damage was accepted",
              "WRONG_TRAILER",
              "A valid request was refused",
              "The CRC32C differs",
              "Another answer",
              "OurBadDigest",
              "run without S3_ERROR_CODES",
              "Unsupported");
      assertThat(report.toString().lines()).hasSizeLessThan(50);
    }
  }

  @Test
  void anotherErrorCodeDoesNotHideThatTheUploadWasStored() throws IOException {
    try (var server = new BrokenServer(Bug.OTHER_ERROR_CODES, Bug.COMMIT_BEFORE_VERDICT)) {
      assertThat(run(server.contract().only("wrong-sha256 in sha256")).results())
          .singleElement()
          .asString()
          .contains("DAMAGE: a refused upload must store nothing", "OurXAmz");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      REFUSAL_DELETES_OBJECT   | refuses WRONG_SHA256 in SHA256         | DAMAGE: a refused upload destroyed the older object: GetObject got 404
      REFUSED_LIST_ENDS_UPLOAD | completes multipart without a checksum | REFUSED_VALID: after a list with wrong ETags was refused, CompleteMultipartUpload got 404 NoSuchUpload
      """)
  void harmThatARefusalDoesIsLaidToIt(Bug bug, String test, String words) throws IOException {
    try (var server = new BrokenServer(bug)) {
      assertThat(run(server.contract().only(test)).results())
          .singleElement()
          .asString()
          .contains(words);
    }
  }

  @Test
  void forgeriesComeFirstUnderAHeadingOfTheirOwn() throws IOException {
    try (var server = new BrokenServer(Bug.SHA512_IGNORED)) {
      assertThat(run(server.contract().withAuthentication().only("a wrong")).toString())
          .startsWith("A forged request was accepted")
          .containsSubsequence("MADE_UP_SIGNATURE", "Damage was accepted", "a wrong SHA512");
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3, 4, 5})
  void anyDigestMayRevealAChangedByte(long seed) throws IOException {
    try (var server = new BrokenServer(Bug.CONTENT_MD5_COMPARED_FIRST)) {
      assertThat(failures(run(server.contract().withSeed(seed).only("CHANGED_BYTE")))).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3, 4, 5})
  void aFaultInOneModeOfAPartIsFoundWithAnySeed(long seed) throws IOException {
    try (var server = new BrokenServer()) {
      server.front =
          request ->
              BrokenServer.isPart(request)
                      && request.headers().containsKey("content-md5")
                      && request.headers().get("x-amz-content-sha256").endsWith("SHA256-PAYLOAD")
                  ? Response.of(200, "")
                  : null;
      assertThat(
              failures(run(server.contract().withSeed(seed).only("WRONG_CONTENT_MD5 in a part"))))
          .hasSize(1);
    }
  }

  @Test
  void aReplayShowsTheConversationWithoutTheToken() throws IOException {
    try (var server = new BrokenServer()) {
      List<String> lines = new ArrayList<>();
      var contract = S3Contract.of(server.endpoint().withSessionToken("my/token"));
      contract.replay("WRONG_TRAILER:STREAMING_UNSIGNED_TRAILER,2,CRC32,trailer", lines::add);
      contract.replay("EXPIRED_URL:UNSIGNED,0", lines::add);
      // The trailer is the CRC32 of "aa" and a zero byte, by zlib.
      assertThat(String.join("\n", lines))
          .contains(
              "> 2\\r\\naa\\r\\n0\\r\\nx-amz-checksum-crc32:yrIi4w==\\r\\n", "< 400 BadDigest")
          .contains("x-amz-security-token: (hidden)", "X-Amz-Security-Token=(hidden)")
          .doesNotContain("my/token", "my%2Ftoken");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "VALID",
        "VALID:SHA256",
        "VALID:SHA256,9999999",
        "VALID:SHA256,1,trailer",
        "VALID:STREAMING_HMAC,1,chunk=0",
        "VALID:SHA256,1,seed=99999999999",
        "WRONG_TRAILER:SHA256,1",
        "CHANGED_BYTE:SHA256,0",
        "DECODED_LENGTH_TOO_SHORT:STREAMING_HMAC,1,CRC32",
        "FULL_OBJECT:SHA256,5242880,SHA1+SHA256,1,SHA1",
        "MULTIPART:SHA256,1+SHA256,1"
      })
  void aCaseThatS3WouldNotAnswerAsExpectedIsNotSent(String code) throws IOException {
    try (var server = new BrokenServer()) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> server.contract().replay(code, line -> {}))
          .withMessageStartingWith("Not the code of a case");
      assertThat(server.requests).hasValue(0);
    }
  }

  private static ContractReport run(S3Contract contract) throws IOException {
    return contract.run(soFar -> {});
  }

  private static List<TestResult> failures(ContractReport report) {
    return report.results().stream().filter(result -> result.outcome().isFailure()).toList();
  }
}

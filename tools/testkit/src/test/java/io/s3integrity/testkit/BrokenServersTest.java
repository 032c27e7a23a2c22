package io.s3integrity.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.InstanceOfAssertFactories.THROWABLE;

import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.opentest4j.TestAbortedException;

@Tag("slow")
class BrokenServersTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      TRAILER_IGNORED                | refuses WRONG_TRAILER in STREAMING_UNSIGNED_TRAILER          | should get 400 BadDigest, and got 200
      LAST_CHUNK_SIGNATURE_UNCHECKED | refuses WRONG_LAST_CHUNK_SIGNATURE in STREAMING_HMAC         | should get 403 SignatureDoesNotMatch, and got 200
      LAST_CHUNK_SIGNATURE_UNCHECKED | refuses WRONG_LAST_CHUNK_SIGNATURE in STREAMING_HMAC_TRAILER | should get 403 SignatureDoesNotMatch, and got 200
      COMMIT_BEFORE_VERDICT          | refuses WRONG_CHECKSUM in UNSIGNED                           | must store nothing
      FRAMING_STORED                 | stores STREAMING_HMAC                                        | the ETag should be
      OTHER_ERROR_CODES              | refuses WRONG_SHA256 in SHA256                               | and got 400 OurXAmz
      CHECKSUM_IGNORED_IF_NAMED      | refuses a wrong CRC32 checksum                               | and got 200
      CHECKSUM_IGNORED_UNLESS_NAMED  | refuses a wrong CRC32 checksum                               | and got 200
      """)
  void aBugIsCaughtShrunkAndCleanedUpAfter(BrokenServer.Bug bug, String test, String complaint)
      throws Throwable {
    try (var sound = new BrokenServer(BrokenServer.Bug.NONE);
        var broken = new BrokenServer(bug)) {
      run(contract(sound), test);
      assertThatThrownBy(() -> run(contract(broken), test))
          .isInstanceOf(AssertionError.class)
          .hasMessageContainingAll(
              test,
              complaint,
              "Smallest failing case",
              " 0 bytes as ",
              "printf 'PUT /s3-contract-");
      assertThat(broken.stored).isEmpty();
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void theShellLinesOfAFailureRepeatItAndLeaveNothing() throws Throwable {
    try (var server = new BrokenServer(BrokenServer.Bug.CONTENT_MD5_IGNORED)) {
      String message =
          catchThrowable(() -> run(contract(server), "refuses WRONG_CONTENT_MD5 in SHA256"))
              .getMessage();
      String netcat = " | nc -w 2 127.0.0.1 " + server.port();
      List<String> answers = new ArrayList<>();
      for (String line : message.lines().filter(each -> each.endsWith(netcat)).toList()) {
        Process printf = new ProcessBuilder("sh", "-c", line.replace(netcat, "")).start();
        try (var socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
          printf.getInputStream().transferTo(socket.getOutputStream());
          answers.add(Bytes.text(socket.getInputStream().readAllBytes()).substring(9, 12));
        }
        assertThat(line).contains("connection: close");
      }
      assertThat(answers).containsExactly("200", "200", "204", "204");
      assertThat(message).contains("without(Damage.WRONG_CONTENT_MD5)");
      assertThat(server.stored).isEmpty();
    }
  }

  @Test
  void anEarlyRefusalWithACloseIsRead() throws Throwable {
    try (var server = new BrokenServer()) {
      run(contract(server).withTries(100), "refuses MALFORMED_CONTENT_MD5 in UNSIGNED");
      assertThat(server.requests).hasValueGreaterThan(500);
    }
  }

  @Test
  void aFormWhoseAnswerIsLostToAResetIsSentAgain() throws IOException {
    try (var server = new BrokenServer()) {
      var forms = new AtomicInteger();
      server.front =
          request -> {
            if (!request.method().equals("POST")) {
              return null;
            }
            if (forms.incrementAndGet() > 1) {
              request.body();
              return RawServer.Response.error(403, "Second", "");
            }
            return RawServer.Response.RESET;
          };
      assertThat(server.contract().replay("FORM:SHA256,1", line -> {}))
          .asString()
          .endsWith("a form got 403 Second");
    }
  }

  @Test
  void aRefusedAlgorithmIsSkippedAndFailsNoOtherTest() throws Throwable {
    try (var server = new BrokenServer()) {
      server.front =
          request ->
              BrokenServer.uses(request, Algorithm.SHA512)
                  ? RawServer.Response.error(400, "InvalidRequest", "No SHA512")
                  : null;
      run(contract(server).withTries(50), "stores SHA256");
      assertThatThrownBy(() -> run(contract(server), "stores SHA512 checksums"))
          .isInstanceOf(TestAbortedException.class)
          .hasMessageContaining("No SHA512");
    }
  }

  @Test
  void aServerThatIsDownIsOneFailure() throws IOException {
    var server = new BrokenServer();
    server.close();
    assertThat(contract(server).tests().map(test -> catchThrowable(test.getExecutable()::execute)))
        .filteredOn(thrown -> !(thrown instanceof TestAbortedException))
        .singleElement(THROWABLE)
        .hasMessageContaining("Connection refused");
  }

  @Test
  void whatIsListedAsUnsupportedIsNotAskedFor() throws Throwable {
    try (var server =
        new BrokenServer(
            BrokenServer.Bug.OTHER_ERROR_CODES, BrokenServer.Bug.CHECKSUMS_NOT_RETURNED)) {
      run(contract(server).without(Feature.S3_ERROR_CODES), "refuses WRONG_SHA256 in SHA256");
      assertThatThrownBy(() -> run(server.contract(), "stores CRC32 checksums"))
          .hasMessageContaining("and is absent");
      for (S3Contract contract :
          List.of(
              contract(server).without(Mode.STREAMING_HMAC_TRAILER),
              contract(server).without(Algorithm.values()))) {
        assertThatThrownBy(() -> run(contract, "stores STREAMING_HMAC_TRAILER"))
            .isInstanceOf(TestAbortedException.class);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "localhost:9000",
        "ftp://127.0.0.1",
        "http://127.0.0.1/bucket",
        "http://id:secret@127.0.0.1"
      })
  void anEndpointIsAnOriginAndNothingElse(String uri) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Endpoint.of(URI.create(uri), "id", "secret"))
        .withMessageNotContaining("secret");
  }

  private static S3Contract contract(BrokenServer server) {
    return server.contract().withTries(10).without(Feature.STORED_CHECKSUMS);
  }

  private static void run(S3Contract contract, String name) throws Throwable {
    contract
        .tests()
        .filter(test -> test.getDisplayName().equals(name))
        .findFirst()
        .orElseThrow()
        .getExecutable()
        .execute();
  }
}

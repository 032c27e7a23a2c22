package io.s3integrity.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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
      """)
  void aBugIsCaughtShrunkAndCleanedUpAfter(BrokenServer.Bug bug, String test, String complaint)
      throws Throwable {
    try (var sound = new BrokenServer(BrokenServer.Bug.NONE);
        var broken = new BrokenServer(bug)) {
      run(contract(sound), test);
      assertThatThrownBy(() -> run(contract(broken), test))
          .isInstanceOf(AssertionError.class)
          .hasMessageContainingAll(
              complaint, "Smallest failing case", " 0 bytes as ", "printf 'PUT /s3-contract-");
      assertThat(broken.stored).isEmpty();
    }
  }

  @Test
  void whatIsListedAsUnsupportedIsNotAskedFor() throws Throwable {
    try (var server = new BrokenServer(BrokenServer.Bug.OTHER_ERROR_CODES)) {
      run(contract(server).without(Feature.S3_ERROR_CODES), "refuses WRONG_SHA256 in SHA256");
      assertThatThrownBy(() -> run(S3Contract.of(server.endpoint()), "stores CRC32 checksums"))
          .hasMessageContaining("and is absent");
      for (S3Contract contract :
          List.of(
              contract(server).without(Mode.STREAMING_HMAC_TRAILER),
              contract(server).without(Algorithm.values()))) {
        assertThatThrownBy(() -> run(contract, "stores STREAMING_HMAC_TRAILER"))
            .isInstanceOf(org.opentest4j.TestAbortedException.class);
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
    return S3Contract.of(server.endpoint()).without(Feature.STORED_CHECKSUMS);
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

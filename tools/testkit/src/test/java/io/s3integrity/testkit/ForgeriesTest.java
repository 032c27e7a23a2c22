package io.s3integrity.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.server.ExampleServer;
import io.s3integrity.testing.SeededProperty;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForgeriesTest {
  private static final Endpoint ENDPOINT = Endpoint.of(URI.create("http://127.0.0.1"), "id", "s");
  private static final RequestAuthenticator AUTHENTICATOR = RequestAuthenticator.create();

  @Provide
  Arbitrary<ForgedUpload> forged() {
    return S3Arbitraries.forgedUploads();
  }

  @SeededProperty
  void eachHasOneFault(@ForAll("forged") ForgedUpload upload) {
    SignedRequest request = upload.toRequest(ENDPOINT, "/bucket/k?uploadId=u&partNumber=1");
    Map<String, String> headers = new HashMap<>(request.headers());
    assertThatThrownBy(() -> verify(AUTHENTICATOR, request.target(), headers))
        .isInstanceOfSatisfying(
            IntegrityException.class,
            e -> assertThat(e.status() + e.code()).isEqualTo(upload.status() + upload.code()));
    if (upload.code().equals("AccessDenied")) {
      headers.remove("x-amz-meta-added");
      assertThatCode(() -> verify(AUTHENTICATOR.withoutClockChecks(), request.target(), headers))
          .doesNotThrowAnyException();
    }
  }

  @Test
  void theyAreAskedForOnlyWithAuthentication(@TempDir Path directory) throws IOException {
    var policy = UploadPolicy.compatible().withSigningKey(SigningKey.fromSecret("s"));
    try (var open = ExampleServer.start(0, directory, policy, Duration.ofMinutes(2))) {
      S3Contract contract = S3Contract.of(Endpoint.of(open.endpoint(), "id", "s"));
      List<DynamicTest> all = contract.withAuthentication().tests().toList();
      assertThat(contract.tests())
          .noneMatch(test -> test.getDisplayName().matches(".*(MADE_UP|wrong signature).*"));
      assertThatThrownBy(contract.only("MADE_UP")::tests)
          .hasMessageContaining("withAuthentication");
      assertThat(all)
          .filteredOn(test -> test.getDisplayName().contains("MADE_UP_SIGNATURE"))
          .hasSize(Mode.values().length)
          .allSatisfy(
              test ->
                  assertThatThrownBy(test.getExecutable()::execute)
                      .hasMessageContaining("should get 403 SignatureDoesNotMatch, and got 200"));
    }
  }

  private static void verify(
      RequestAuthenticator authenticator, String target, Map<String, String> headers)
      throws IntegrityException {
    authenticator.verify("PUT", target, Headers.of(headers), KeyLookup.of("id", "s"));
  }
}

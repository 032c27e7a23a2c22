package io.s3integrity.servlet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.testing.Client;
import io.s3integrity.testing.Recording;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a server keeps of its own when it takes our decoder and authentication. */
class HostsOwnRulesTest extends OnEachContainer {
  private final List<Object> seen = new CopyOnWriteArrayList<>();

  @Test
  void theChecksumOfATrailerIsATrailerFieldAfterThePayload() throws IOException {
    APP.servlet =
        (request, response) -> {
          seen.add(request.isTrailerFieldsReady());
          request.getInputStream().readAllBytes();
          seen.add(request.isTrailerFieldsReady() ? request.getTrailerFields() : "not ready");
        };
    for (Recording recording : Recording.all()) {
      if (recording.mode().startsWith("STREAMING")) {
        seen.clear();
        assertThat(send(recording.bytes()).status()).isEqualTo(200);
        boolean hasTrailer = recording.checksumLocation().equals("trailer");
        String name =
            recording.name().contains("trailer-content-md5")
                ? "content-md5"
                : "x-amz-checksum-" + recording.algorithm().toLowerCase(Locale.ROOT);
        assertThat(seen)
            .as("%s", recording)
            .endsWith(hasTrailer ? Map.of(name, recording.checksum()) : Map.of());
        if (hasTrailer) {
          assertThat(seen).startsWith(recording.size() == 0);
        }
      }
    }
  }

  @Test
  void aWrongChecksumNeverBecomesOne() throws IOException {
    APP.servlet =
        (request, response) -> {
          try {
            request.getInputStream().readAllBytes();
          } catch (IOException e) {
            seen.addAll(List.of(request.isTrailerFieldsReady(), request.getTrailerFields()));
          }
        };
    Recording recording = Recording.named("java2-sync-signed-trailer-crc32-gzip");
    send(recording.withBody(recording.damagedBodies().get("trailer")));
    assertThat(seen).containsExactly(false, Map.of());
  }

  @Test
  void chosenRequestsSkipAuthenticationAndNoOtherCheck() throws IOException {
    APP.filter =
        IntegrityFilter.builder(Application.POLICY)
            .skipAuthentication(request -> request.getRequestURI().equals("/healthz"))
            .authenticate(
                RequestAuthenticator.create().withoutClockChecks(),
                KeyLookup.of("test", Recording.SECRET))
            .skipAuthentication(request -> request.getHeader("public") != null)
            .build();
    APP.servlet = (request, response) -> seen.add(IntegrityFilter.signer(request).isPresent());

    assertThat(
            List.of(
                Client.call(endpoint(), "GET /healthz", new byte[0], "Authorization: Bearer x"),
                put("hello", HELLO_CRC),
                send(Recording.named("java2-sync-signed-trailer-crc32-gzip").bytes()),
                put("hello", HELLO_CRC, "public: 1"),
                put("jello", HELLO_CRC, "public: 1")))
        .map(Client.Response::outcome)
        .containsExactly("200", "403 AccessDenied", "200", "200", "400 BadDigest");
    assertThat(seen).containsExactly(false, true, false, false);
  }

  @Test
  void aGateDecidesItselfWhomItLetsIn() {
    IntegrityFilter.Builder ofGate = IntegrityFilter.builder(Application.GATE);
    assertThatIllegalStateException().isThrownBy(() -> ofGate.skipAuthentication(request -> true));
  }

  @Test
  void anErrorHasTheIdsThatAnEarlierFilterSet() throws IOException {
    APP.before =
        (request, response, chain) -> {
          ((HttpServletResponse) response).setHeader("X-Amz-Request-Id", "a<1");
          ((HttpServletResponse) response).setHeader("x-amz-id-2", "node");
          chain.doFilter(request, response);
        };
    for (String fault : List.of("Content-MD5: x", HELLO_CRC)) {
      Client.Response response = put("jello", fault);
      assertThat(response.headers())
          .containsEntry("x-amz-request-id", "a<1")
          .containsEntry("x-amz-id-2", "node");
      assertThat(response.value("RequestId")).isEqualTo("a<1");
      assertThat(response.value("HostId")).isEqualTo("node");
    }
  }

  @ParameterizedTest
  @EnumSource(
      names = {"BLOCKING", "SWALLOWING", "SENDING_AN_ERROR", "ON_ANOTHER_THREAD", "LISTENING"})
  void orTheIdThatTheServletSet(Style style) throws IOException {
    APP.servlet =
        (request, response) -> {
          response.setHeader("x-amz-request-id", "7");
          style.storingIn(stored::add).serve(request, response);
        };
    Client.Response response = put("jello", HELLO_CRC);
    assertThat(response.outcome()).isEqualTo("400 BadDigest");
    assertThat(response.headers()).containsEntry("x-amz-request-id", "7");
    assertThat(response.value("RequestId")).isEqualTo("7");
    assertThat(response.values("HostId")).isEmpty();
  }
}

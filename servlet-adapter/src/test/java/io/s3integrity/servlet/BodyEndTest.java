package io.s3integrity.servlet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.s3integrity.servlet.Protocol.End;
import io.s3integrity.servlet.Protocol.Put;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A body without a length or a digest has only the container's word for its end. */
class BodyEndTest extends OnEachContainer {
  private static final byte[] BODY = Bytes.random(48_000, 1);
  private static final Put UNSIZED = Put.of(Map.of(), BODY);
  private static final Put EMPTY = Put.of(Map.of(), new byte[0]);

  /** Lets the whole request arrive before our filter runs. */
  private static void arriveFirst() {
    APP.before =
        (request, response, chain) -> {
          LockSupport.parkNanos(50_000_000);
          chain.doFilter(request, response);
        };
  }

  @ParameterizedTest
  @EnumSource(names = {"LISTENING", "LISTENING_AFTER_A_READ", "LISTENING_WITH_PAUSES"})
  void aListenerGetsWhatTheContainerStillHolds(Style style) throws Exception {
    arriveFirst();
    APP.servlet = style.storingIn(stored::add);
    for (Put put : List.of(UNSIZED, Put.of(Map.of("content-length", "48000"), BODY))) {
      assertThat(Protocol.HTTP_2.send(endpoint(), put).outcome()).isEqualTo("200");
    }
    assertThat(stored).containsExactly(BODY, BODY);
  }

  @ParameterizedTest
  @EnumSource
  void whatAnEarlierFilterTookIsNotMissedInSilence(Protocol protocol) throws Exception {
    for (OtherFilter earlier :
        List.of(
            OtherFilter.USES_UP_THE_BODY,
            OtherFilter.USES_UP_THE_BODY_THROUGH_ITS_WRAPPER,
            OtherFilter.TAKES_A_BYTE)) {
      // Undertow does not count what it has given out.
      if (container != Container.UNDERTOW || earlier != OtherFilter.TAKES_A_BYTE) {
        APP.before = earlier;
        assertThat(protocol.send(endpoint(), UNSIZED).outcome())
            .as(earlier.name())
            .isEqualTo("500 InternalError");
      }
    }
    assertThat(stored).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void whatIsReadPastTheFilterIsNotMissedInSilence(Protocol protocol) throws Exception {
    assumeFalse(container == Container.UNDERTOW, "It does not count what it has given out");
    APP.before =
        (request, response, chain) ->
            chain.doFilter(new HttpServletRequestWrapper((HttpServletRequest) request), response);
    APP.servlet =
        (request, response) -> {
          ContainerRequest.under(request).request().getInputStream().read();
          stored.add(request.getInputStream().readAllBytes());
        };
    assertThat(protocol.send(endpoint(), UNSIZED).outcome()).isEqualTo("500 InternalError");
    assertThat(stored).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void anEmptyBodyThatHasArrivedIsNotTakenForAUsedOne(Protocol protocol) throws Exception {
    arriveFirst();
    assertThat(protocol.send(endpoint(), EMPTY).outcome()).isEqualTo("200");
    assertThat(storedTexts()).containsExactly("");
  }

  @ParameterizedTest
  @EnumSource
  void anEarlierFilterMayReplayTheBody(Protocol protocol) throws Exception {
    APP.before = OtherFilter.REPLAYS;
    assertThat(protocol.send(endpoint(), UNSIZED).outcome()).isEqualTo("200");
    Put withDigest = Put.of(Map.of("x-amz-checksum-crc32", "AAAAAA=="), new byte[0]);
    assertThat(protocol.send(endpoint(), withDigest).outcome()).isEqualTo("200");
    assertThat(stored).containsExactly(BODY, new byte[0]);

    // On Undertow, nothing tells this from a body that the filter has used up.
    assertThat(protocol.send(endpoint(), EMPTY).status())
        .isEqualTo(container == Container.UNDERTOW ? 500 : 200);
  }

  @ParameterizedTest
  @EnumSource
  void anErrorPageGetsNoVerdictOnWhatTheContainerDropped(Protocol protocol) throws Exception {
    arriveFirst();
    APP.servlet =
        (request, response) -> {
          if (request.getDispatcherType() == DispatcherType.REQUEST) {
            response.sendError(Container.STATUS_WITH_A_PAGE);
          } else {
            response.setStatus(200);
            Style.SWALLOWING.storingIn(stored::add).serve(request, response);
          }
        };
    assertThat(protocol.send(endpoint(), UNSIZED).outcome()).isEqualTo("400 IncompleteBody");
    assertThat(stored).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void anErrorPageThatReadsNothingKeepsItsStatus(Protocol protocol) throws Exception {
    APP.servlet =
        (request, response) -> {
          if (request.getDispatcherType() == DispatcherType.REQUEST) {
            request.getInputStream().skipNBytes(5);
            response.sendError(Container.STATUS_WITH_A_PAGE);
          }
        };
    assertThat(protocol.send(endpoint(), Put.of(Map.of(), new byte[5])).status())
        .isEqualTo(Container.STATUS_WITH_A_PAGE);
  }

  @ParameterizedTest
  @EnumSource
  void aServletMayStillReadTheBodyThatItHasRefused(Protocol protocol) throws Exception {
    APP.servlet =
        (request, response) -> {
          response.sendError(404);
          stored.add(request.getInputStream().readAllBytes());
        };
    assertThat(protocol.send(endpoint(), UNSIZED).status()).isEqualTo(404);
    assertThat(stored).containsExactly(BODY);
  }

  @ParameterizedTest
  @EnumSource(names = {"CANCELLED", "DISCONNECTED"})
  void aStreamThatIsResetBetweenTwoReadsHasNotEnded(End end) throws Exception {
    var failure = new CompletableFuture<Optional<Throwable>>();
    APP.servlet =
        (request, response) -> {
          InputStream in = request.getInputStream();
          LockSupport.parkNanos(300_000_000);
          failure.complete(Optional.ofNullable(catchThrowable(in::readAllBytes)));
        };
    Protocol.HTTP_2.send(
        endpoint(), new Put("/b/k", Map.of(), List.of(new byte[9]), end), 100, Protocol.PATIENCE);
    assertThat(failure.get()).containsInstanceOf(IOException.class);
  }

  @Test
  void anHttp2RequestWithoutABodyHasEnded() throws Exception {
    HttpClient client = HttpClient.newHttpClient();
    List<String> outcomes = new ArrayList<>();
    for (String method : List.of("GET", "GET", "DELETE")) {
      var request = HttpRequest.newBuilder(endpoint().resolve("/b/k"));
      HttpResponse<Void> response =
          client.send(
              (method.equals("GET") ? request.GET() : request.DELETE()).build(),
              BodyHandlers.discarding());
      outcomes.add(response.version() + " " + response.statusCode());
    }
    assertThat(outcomes).containsOnly("HTTP_2 200");
  }

  @Test
  void aClientMayStopSendingAfterAWholeBody() throws IOException {
    arriveFirst();
    try (var client = new Client(endpoint())) {
      client.write(Bytes.wire("PUT /b/k HTTP/1.1¦Host: h¦Transfer-Encoding: chunked¦¦5¦hello¦0¦¦"));
      client.socket.shutdownOutput();
      assertThat(client.read().status()).isEqualTo(200);
    }
    assertThat(storedTexts()).containsExactly("hello");
  }
}

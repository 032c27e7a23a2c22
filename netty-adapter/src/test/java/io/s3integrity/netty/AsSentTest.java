package io.s3integrity.netty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.PrematureChannelClosureException;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerExpectContinueHandler;
import io.s3integrity.call.S3Gate;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A host that has its own decoder sees what it would see without the handler, but for damage. */
@ExtendWith(Leaks.class)
class AsSentTest {
  private static final String EXPECT = "Expect: 100-continue¦";
  private static final String EMPTY_HEAD =
      Wire.head(EXPECT).replace("Length: 46", "Length: 36").replace("length: 5", "length: 0");

  private static final class IgnoresAnAggregatorsCut extends ChannelInboundHandlerAdapter {
    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
      if (!(cause instanceof PrematureChannelClosureException)) {
        ctx.fireExceptionCaught(cause);
      }
    }
  }

  private final Host host = new Host();

  static List<Recording> recordings() {
    return Recording.all();
  }

  private static IntegrityHandler asSent() {
    return IntegrityHandler.builder(Wire.POLICY).asSent().build();
  }

  @ParameterizedTest
  @MethodSource("recordings")
  void aRecordingArrivesAsWithoutTheHandler(Recording recording) {
    byte[] request = recording.bytes();
    List<Object> expected = seenBy(new Host(), List.of(request));
    for (List<byte[]> pieces : List.of(List.of(request), Bytes.splitAtRandom(request, 1))) {
      var behind = new Host();
      assertThat(seenBy(behind, pieces, asSent())).isEqualTo(expected);
      assertThat(behind.result.payload().etag()).hasToString(recording.md5Hex());
    }
  }

  @ParameterizedTest
  @MethodSource("recordings")
  void aDamagedRecordingEndsBeforeItsPayload(Recording recording) {
    for (byte[] body : recording.damagedBodies().values()) {
      var behind = new Host();
      try (var wire = Wire.forRecordings(asSent(), behind)) {
        wire.send(Bytes.splitAtRandom(recording.withBody(body), 3));
        assertThat(wire.statuses()).last().isIn(400, 403);
        assertThat(behind.signals).doesNotContain("last");
        assertThat(behind.heads).hasSize(recording.size() == 0 ? 0 : 1);
        assertThat(behind.staged.size()).isLessThan(Math.max(recording.payloadEnd(), 1));
        assertThat(Arrays.mismatch(behind.staged.toByteArray(), body))
            .isEqualTo(behind.staged.size());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GET /healthz HTTP/1.1¦x-amz-content-sha256: nonsense¦¦",
        "POST /login HTTP/1.1¦Content-MD5: x¦" + EXPECT + "Content-Length: 2¦¦ab",
        "POST /b HTTP/1.1¦Content-Type: multipart/form-data; boundary=x¦Content-Length: 2¦¦ab",
        "PUT /b/k HTTP/1.1¦x-amz-copy-source: b/j¦Content-Length: 0¦¦",
        "PUT /b/k?If-Match=a HTTP/1.1¦x-amz-write-offset-bytes: 1¦Content-Length: 2¦¦ab",
        "PUT /b/k HTTP/1.1¦" + EXPECT + "Content-Length: 0¦¦",
        "PUT /b/k HTTP/1.1¦Transfer-Encoding: chunked¦¦2¦ab¦0¦a-trailer: 1¦¦",
        "PUT /b HTTP/1.1¦¦"
      })
  void soDoesAnyOtherRequest(String request) {
    List<byte[]> pieces = Bytes.split(Bytes.wire(request), 1);
    assertThat(seenBy(host, pieces, asSent())).isEqualTo(seenBy(new Host(), pieces));
    assertThat(host.signals).containsExactly("head", "last");
  }

  @Test
  void aRefusalCutsTheConnectionOnlyIfTheHostHasSeenTheRequest() {
    try (var wire = new Wire(asSent(), host)) {
      wire.send(Wire.head("Content-MD5: x¦") + Wire.GOOD_BODY);
      wire.send(Wire.head("") + Wire.BAD_BODY + Wire.head("") + Wire.GOOD_BODY);
      assertThat(wire.statuses()).containsExactly(400, 400);
      assertThat(host.signals).containsExactly("InvalidDigest", "head", "BadDigest");
      assertThat(wire.channel.isOpen()).isFalse();
    }
  }

  @Test
  void theHostDecidesWhetherToAskForABody() {
    try (var wire = new Wire(asSent(), host)) {
      assertThat(wire.send(Wire.head(EXPECT)).statuses()).isEmpty();
      assertThat(host.heads.get(0).headers().get("Expect")).isEqualTo("100-continue");
    }
  }

  @Test
  void theHandlerAsksForTheFramingOfAnEmptyPayload() {
    try (var wire = new Wire(asSent(), host)) {
      assertThat(wire.send(EMPTY_HEAD).statuses()).containsExactly(100);
      assertThat(host.signals).isEmpty();
      assertThat(wire.send("0¦x-amz-checksum-crc32:AAAAAA==¦¦").statuses())
          .containsExactly(100, 200);
      assertThat(host.payload()).isEqualTo("0\r\nx-amz-checksum-crc32:AAAAAA==\r\n\r\n");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFullRequestStaysOneMessage(boolean isAggregatedBefore) {
    String payload = "a".repeat(600);
    String head =
        "PUT /b/k HTTP/1.1¦Content-Length: 600¦x-amz-content-sha256: "
            + DigestUtils.sha256Hex(payload)
            + "¦¦";
    var aggregator = new HttpObjectAggregator(1000);
    try (var wire =
        isAggregatedBefore
            ? new Wire(aggregator, asSent(), host)
            : new Wire(asSent(), aggregator, host)) {
      wire.send(Bytes.split(Bytes.wire(head + payload), 1));
      assertThat(host.heads).singleElement().isInstanceOf(FullHttpRequest.class);
      assertThat(host.payload()).isEqualTo(payload);
      assertThat(host.result.payload().size()).isEqualTo(600);

      wire.channel.pipeline().addLast(new IgnoresAnAggregatorsCut());
      wire.send(Bytes.split(Bytes.wire(head + "b".repeat(600)), 1));
      assertThat(wire.statuses()).containsExactly(200, 400);
      assertThat(host.payload()).isEqualTo(payload);
    }
  }

  @Test
  void aGateTakesNoRequestAsSent() {
    assertThatIllegalStateException()
        .isThrownBy(IntegrityHandler.builder(S3Gate.withoutAuthentication())::asSent);
  }

  /** Returns the head and the body that a host gets, and the statuses that its client gets. */
  private static List<Object> seenBy(Host host, List<byte[]> pieces, ChannelHandler... before) {
    try (var wire = Wire.forRecordings(before)) {
      wire.channel.pipeline().addLast(new HttpServerExpectContinueHandler(), host);
      // An empty payload's head waits for its body, so the client is asked for that twice.
      List<Integer> statuses = wire.send(pieces).statuses().stream().distinct().toList();
      return List.of(
          host.heads.stream().map(head -> head.uri() + head.headers().entries()).toList(),
          host.payload(),
          statuses);
    }
  }
}

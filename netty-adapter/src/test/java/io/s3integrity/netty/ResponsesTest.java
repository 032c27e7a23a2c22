package io.s3integrity.netty;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the client is sent, and when the connection ends. */
@ExtendWith(Leaks.class)
class ResponsesTest {
  private static final String EXPECT = "Expect: 100-continue¦";
  private static final String GOOD = Wire.head("") + Wire.GOOD_BODY;
  private static final String BAD = Wire.head("") + Wire.BAD_BODY;
  private static final String LARGE_AND_INVALID =
      "PUT /b/k HTTP/1.1¦Content-Length: 9999999¦Content-MD5: x¦¦";

  private final Host host = new Host();
  private final IntegrityHandler.Builder builder = IntegrityHandler.builder(Wire.POLICY);
  private Wire wire;

  private Wire send(String text) {
    if (wire == null) {
      wire = new Wire(builder.build(), host);
    }
    return wire.send(text);
  }

  @AfterEach
  void close() {
    wire.close();
  }

  @Test
  void goodHeadersGetContinue() {
    assertThat(send(Wire.head(EXPECT)).received()).startsWith("HTTP/1.1 100 Continue\r\n");
    assertThat(host.heads.get(0).headers().contains("expect")).isFalse();
    assertThat(send(Wire.GOOD_BODY).statuses()).containsExactly(100, 200);
  }

  @Test
  void anEmptyBodyGetsContinueToo() {
    builder.hostSendsContinue();
    assertThat(send("PUT /b/k HTTP/1.1¦Content-Length: 0¦" + EXPECT + "¦").statuses())
        .containsExactly(100, 200);
  }

  @ParameterizedTest
  @CsvSource({
    "Content-Length: 5¦Content-MD5: YWJj, InvalidDigest",
    "Content-Length: 5368709121, EntityTooLarge"
  })
  void badHeadersAreRefusedInPlaceOfContinue(String headers, String code) {
    assertThat(send("PUT /b/k HTTP/1.1¦" + headers + "¦" + EXPECT + "¦").statuses())
        .containsExactly(400);
    assertThat(wire.received()).contains(code, "connection: close");
    assertThat(host.signals).containsExactly(code);
  }

  @Test
  void theHostCanSendContinueItself() {
    builder.hostSendsContinue();
    assertThat(send(Wire.head(EXPECT)).statuses()).isEmpty();
    assertThat(HttpUtil.is100ContinueExpected(host.heads.get(0))).isTrue();
    wire.channel.writeOutbound(Host.response(100));
    assertThat(send(Wire.BAD_BODY + GOOD).statuses()).containsExactly(100, 400, 200);
  }

  @Test
  void aConnectionOutlivesRefusalsWhoseBodiesAreShort() {
    assertThat(send(GOOD + BAD + Wire.head("Content-MD5: x¦") + Wire.GOOD_BODY + GOOD).statuses())
        .containsExactly(200, 400, 400, 200);
    assertThat(host.result.payload().etag()).hasToString(Wire.HELLO_ETAG);
    assertThat(wire.channel.isOpen()).isTrue();
  }

  @Test
  void ourResponsesWaitForTheHostsEarlierOnes() {
    host.answers = false;
    assertThat(send(GOOD + BAD + GOOD + Wire.head(EXPECT)).statuses()).isEmpty();
    wire.channel.writeOutbound(
        new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CREATED));
    assertThat(wire.statuses()).containsExactly(201);
    wire.channel.writeOutbound(LastHttpContent.EMPTY_LAST_CONTENT);
    assertThat(wire.statuses()).containsExactly(201, 400);
    wire.channel.writeOutbound(Host.response(202));
    assertThat(wire.statuses()).containsExactly(201, 400, 202, 100);
  }

  @Test
  void aClientThatPilesUpRefusalsIsCutOff() {
    host.answers = false;
    send(GOOD + BAD.repeat(100)).channel.writeOutbound(Host.response(200));
    assertThat(wire.statuses()).hasSizeBetween(60, 70);
    assertThat(wire.channel.isOpen()).isFalse();
  }

  @Test
  void theHostCanTakeTheAnsweringOver() {
    builder.hostAnswersFailures();
    assertThat(send(LARGE_AND_INVALID).statuses()).isEmpty();
    assertThat(host.failure.needsAnswer()).isTrue();
    wire.channel.writeOutbound(host.failure.toResponse());
    assertThat(wire.received()).contains("InvalidDigest", "connection: close");
  }

  @Test
  void aRequestThatTheHostHasAnsweredGetsNoSecondAnswer() {
    send(Wire.head("")).channel.writeOutbound(Host.response(404));
    assertThat(send(Wire.BAD_BODY + GOOD).statuses()).containsExactly(404, 200);
    assertThat(host.signals).containsExactly("head", "BadDigest", "head", "last");
  }

  @Test
  void theHostsEarlyRefusalOfALargeBodyEndsTheConnection() {
    send("PUT /b/k HTTP/1.1¦Content-Length: 100000¦¦").channel.writeOutbound(Host.response(404));
    assertThat(wire.received()).contains("connection: close");
    assertThat(wire.channel.isOpen()).isTrue();
    send("x".repeat(100000));
    assertThat(wire.channel.isOpen()).isFalse();
    assertThat(host.signals).containsExactly("head", "IncompleteBody");
  }

  @Test
  void theDrainIsBoundedInBytes() {
    builder.drainLimit(1000, Duration.ofDays(1));
    assertThat(send(LARGE_AND_INVALID + "x".repeat(1000)).channel.isOpen()).isTrue();
    assertThat(send("x").channel.isOpen()).isFalse();
    assertThat(wire.statuses()).containsExactly(400);
  }

  @Test
  void theDrainIsBoundedInTime() {
    assertThat(send(LARGE_AND_INVALID).channel.isOpen()).isTrue();
    wire.channel.advanceTimeBy(6, TimeUnit.SECONDS);
    wire.channel.runPendingTasks();
    assertThat(wire.channel.isOpen()).isFalse();
  }

  @Test
  void aRequestToCloseIsHonoured() {
    assertThat(send(Wire.head("Connection: close¦") + Wire.GOOD_BODY).statuses())
        .containsExactly(200);
    assertThat(wire.channel.isOpen()).isFalse();
  }

  @Test
  void aClientThatClosesItsSideInMidBodyIsStillAnswered() {
    send(Wire.head("") + "5¦he")
        .channel
        .pipeline()
        .fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
    assertThat(wire.received()).contains("IncompleteBody");
    assertThat(wire.channel.isOpen()).isFalse();
    assertThat(host.signals).containsExactly("head", "IncompleteBody");
  }

  @Test
  void anErrorForHeadHasNoBody() {
    assertThat(
            send("HEAD /b/k HTTP/1.1¦Authorization: AWS4-HMAC-SHA256 x¦x-amz-content-sha256: x¦¦")
                .received())
        .startsWith("HTTP/1.1 400")
        .endsWith("\r\n\r\n");
  }
}

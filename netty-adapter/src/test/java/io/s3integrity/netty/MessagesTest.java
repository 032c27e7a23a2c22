package io.s3integrity.netty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.PrematureChannelClosureException;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Operation;
import io.s3integrity.testing.Bytes;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What later handlers are given. */
@ExtendWith(Leaks.class)
class MessagesTest {
  private final Host host = new Host();
  private final Wire wire = new Wire(new IntegrityHandler(Wire.POLICY), host);

  @AfterEach
  void close() {
    wire.close();
  }

  @Test
  void theHeadDescribesTheDecodedBody() {
    wire.send(Wire.head("x-amz-meta-a: b¦") + Wire.GOOD_BODY);
    assertThat(host.heads.get(0).headers().entries())
        .map(line -> line.getKey().toLowerCase(Locale.ROOT) + "=" + line.getValue())
        .containsExactlyInAnyOrder(
            "content-length=5",
            "content-encoding=gzip",
            "x-amz-content-sha256=UNSIGNED-PAYLOAD",
            "x-amz-meta-a=b");
    assertThat(host.payload()).isEqualTo("hello");
    assertThat(host.result.responseHeaders()).containsEntry("x-amz-checksum-crc32", "NhCmhg==");
  }

  @Test
  void aBodyOfUnknownSizeIsDeclaredChunked() {
    wire.send(Wire.head("").replace("x-amz-decoded-content-length: 5¦", "") + Wire.GOOD_BODY);
    assertThat(HttpUtil.isTransferEncodingChunked(host.heads.get(0))).isTrue();
    assertThat(HttpUtil.isContentLengthSet(host.heads.get(0))).isFalse();
    assertThat(host.payload()).isEqualTo("hello");
  }

  @Test
  void aHeadWithALengthHasNoTransferEncoding() {
    wire.send(Wire.head("").replace("Content-Length: 46", "Transfer-Encoding: identity, chunked"));
    assertThat(host.heads.get(0).headers().get("content-length")).isEqualTo("5");
    assertThat(host.heads.get(0).headers().contains("transfer-encoding")).isFalse();
  }

  @Test
  void theLastByteWaitsForTheTrailer() {
    wire.send(Wire.head("") + "5¦hello¦0¦");
    assertThat(host.payload()).isEqualTo("hell");
    wire.send("x-amz-checksum-crc32:AAAAAA==¦¦");
    assertThat(host.payload()).isEqualTo("hell");
    assertThat(host.signals).containsExactly("head", "BadDigest");
    assertThat(wire.received())
        .contains("400 Bad Request", "application/xml", "<Code>BadDigest</Code>");
  }

  @Test
  void theHeadOfAnEmptyPayloadWaitsForTheVerdict() {
    wire.send("PUT /b/k HTTP/1.1¦Content-Length: 0¦x-amz-checksum-crc32: NhCmhg==¦¦");
    assertThat(host.signals).containsExactly("BadDigest");
  }

  @Test
  void contentIsSlicedFromEveryComponentOfAFullRequestWithoutACopy() {
    var channel = new EmbeddedChannel(new IntegrityHandler(Wire.POLICY));
    byte[] first = Bytes.wire("xx5¦he");
    ByteBuf body = Unpooled.wrappedBuffer(first, Bytes.wire("llo¦0¦¦")).skipBytes(2);
    var request = new DefaultFullHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.PUT, "/b/k", body);
    request
        .headers()
        .set("x-amz-content-sha256", "STREAMING-UNSIGNED-PAYLOAD-TRAILER")
        .set("x-amz-decoded-content-length", 5);
    channel.writeInbound(request);

    assertThat(channel.<Object>readInbound())
        .isInstanceOf(HttpRequest.class)
        .isNotInstanceOf(HttpContent.class);
    first[5] = 'H';
    List<HttpContent> contents =
        List.of(channel.readInbound(), channel.readInbound(), channel.readInbound());
    assertThat(contents)
        .map(each -> each.content().toString(UTF_8))
        .containsExactly("He", "ll", "o");
    assertThat(IntegrityHandler.result(contents.get(1))).isEmpty();
    assertThat(IntegrityHandler.result(contents.get(2).duplicate()).orElseThrow().payload().etag())
        .hasToString(Wire.HELLO_ETAG);
    contents.forEach(HttpContent::release);
    assertThat(body.refCnt()).isZero();
    assertThat(channel.finish()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "x-amz-checksum-crc32: NhCmhg==¦, last",
    "x-amz-checksum-crc32: AAAAAA==¦, BadDigest",
    "'', MalformedTrailerError"
  })
  void aChecksumInHttpTrailersIsChecked(String trailer, String signal) {
    wire.send(
        "PUT /b/k HTTP/1.1¦Transfer-Encoding: chunked¦x-amz-trailer: x-amz-checksum-crc32¦¦5¦hello¦0¦"
            + trailer
            + "¦");
    assertThat(host.signals).containsExactly("head", signal);
  }

  @Test
  void brokenHttpChunkingIsNotAnEnd() {
    wire.send("PUT /b/k HTTP/1.1¦Transfer-Encoding: chunked¦¦5¦hello¦zz¦");
    assertThat(host.signals).containsExactly("head", "IncompleteBody");
    assertThat(wire.received()).contains("400 Bad Request", "connection: close");
  }

  @Test
  void aHeadThatIsNotHttpIsRefused() {
    wire.send("PUT /b/k HTTP/1.1¦Content-Length: -1¦¦");
    assertThat(host.signals).containsExactly("BadRequest");
    assertThat(wire.statuses()).containsExactly(400);
  }

  @Test
  void aCutGivesOneFailureAndNoAnswer() {
    wire.send(Wire.head("") + "5¦he").close();
    assertThat(host.signals).containsExactly("head", "IncompleteBody");
    assertThat(host.failure.needsAnswer()).isFalse();
  }

  @Test
  void removalInMidBodyLetsNothingThroughUnchecked() {
    wire.send(Wire.head("") + "5¦he").channel.pipeline().remove(IntegrityHandler.class);
    assertThat(host.signals).containsExactly("head", "IncompleteBody");
    assertThat(wire.channel.isOpen()).isFalse();
  }

  @Test
  void anAggregatorBehindGetsOnlyVerifiedRequests() {
    wire.channel
        .pipeline()
        .addBefore(
            wire.channel.pipeline().context(host).name(), null, new HttpObjectAggregator(100));
    wire.send(Wire.head("") + Wire.GOOD_BODY);
    assertThat(wire.send(Wire.head("") + Wire.BAD_BODY).channel.isOpen()).isFalse();
    assertThat(host.signals).containsExactly("head", "last", "BadDigest");
    assertThat(host.result.payload().etag()).hasToString(Wire.HELLO_ETAG);
    assertThat(IntegrityHandler.result(wire.channel)).isEmpty();
    assertThat(wire.statuses()).containsExactly(200, 400);
    // That is the aggregator letting go of the refused request.
    assertThatThrownBy(wire.channel::checkException)
        .isInstanceOf(PrematureChannelClosureException.class);
  }

  @Test
  void theHostChoosesAPolicyOrPassesEachRequestThrough() {
    PolicySource byPath =
        (ctx, request) ->
            request.uri().equals("/raw")
                ? Optional.empty()
                : Optional.of(Wire.POLICY.withSizeBounds(0, 4));
    try (var chosen = new Wire(IntegrityHandler.builder(byPath).build(), host)) {
      chosen.send(Wire.head("").replace("/b/k", "/raw") + Wire.BAD_BODY);
      assertThat(host.payload()).startsWith("5\r\njello");
      assertThat(host.result).isNull();
      chosen.send(Wire.head("") + Wire.GOOD_BODY);
      assertThat(host.signals).containsExactly("head", "last", "EntityTooLarge");
    }
  }

  @Test
  void aPolicySourceThatThrowsLetsNoContentThrough() {
    PolicySource broken =
        (ctx, request) -> {
          throw new IllegalStateException("no policy");
        };
    try (var chosen = new Wire(IntegrityHandler.builder(broken).build(), host)) {
      assertThatThrownBy(() -> chosen.send(Wire.head("") + Wire.GOOD_BODY)).hasMessage("no policy");
    }
    assertThat(host.signals).isEmpty();
  }

  @Test
  void aRefusalThatAPolicySourceHasWrappedIsStillOne() {
    PolicySource refusing =
        (ctx, request) -> {
          throw new UncheckedIOException(
              new RequestRefusedException(S3Error.of(404, "NoSuchBucket", "No")));
        };
    try (var chosen = new Wire(IntegrityHandler.builder(refusing).build(), host)) {
      assertThat(chosen.send(Wire.head("") + Wire.GOOD_BODY).statuses()).containsExactly(404);
    }
    assertThat(host.signals).containsExactly("NoSuchBucket");
  }

  @Test
  void aConditionInTheQueryReachesTheHostAsAHeader() {
    wire.send(Wire.head("").replace("/b/k", "/b/k?If-None-Match=%2A") + Wire.GOOD_BODY);
    assertThat(host.heads.get(0).headers().get("If-None-Match")).isEqualTo("*");
    assertThat(host.result.request().operation()).isEqualTo(Operation.PUT_OBJECT);
  }

  @Test
  void withoutAutoReadItAsksForMoreOnlyWhenItPassedNothingOn() {
    var reads = new AtomicInteger();
    wire.channel.config().setAutoRead(false);
    wire.channel
        .pipeline()
        .addFirst(
            new ChannelOutboundHandlerAdapter() {
              @Override
              public void read(ChannelHandlerContext ctx) {
                reads.incrementAndGet();
              }
            });
    wire.send(Wire.head(""));
    assertThat(reads).hasValue(0);
    wire.send("5¦");
    assertThat(reads).hasValue(1);
    wire.send("hello");
    assertThat(reads).hasValue(1);
    wire.send("¦0¦");
    assertThat(reads).hasValue(2);
  }
}

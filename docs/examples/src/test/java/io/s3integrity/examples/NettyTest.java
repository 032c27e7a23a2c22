package io.s3integrity.examples;

import static io.netty.handler.codec.http.HttpVersion.HTTP_1_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.PrematureChannelClosureException;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.s3integrity.ETag;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.ChecksumMismatchException;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.netty.DownloadHandler;
import io.s3integrity.netty.IntegrityHandler;
import io.s3integrity.netty.PolicySource;
import io.s3integrity.netty.UploadFailure;
import io.s3integrity.netty.VerifiedUpload;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class NettyTest {
  private static final Recording UPLOAD = Recording.named("java2-sync-signed-trailer-crc32");
  private static final byte[] DAMAGED = UPLOAD.withBody(UPLOAD.damagedBodies().get("payload"));

  private final EmbeddedChannel channel = new EmbeddedChannel();
  private final ChannelPipeline pipeline = channel.pipeline();
  private final UploadPolicy policy =
      UploadPolicy.compatible().withSigningKey(SigningKey.fromSecret(Recording.SECRET));

  @AfterEach
  void close() {
    channel.finishAndReleaseAll();
  }

  @Test
  void storesOnlyTheGoodUploadBehindAnAggregator() {
    List<String> etags = new ArrayList<>();
    var storage =
        new SimpleChannelInboundHandler<FullHttpRequest>() {
          @Override
          protected void channelRead0(ChannelHandlerContext ctx, FullHttpRequest request) {
            VerifiedUpload verified = IntegrityHandler.result(ctx.channel()).orElseThrow();
            if (verified.request().operation() == Operation.PUT_OBJECT) {
              store(request.content(), verified.payload().etag());
            }
          }

          private void store(ByteBuf content, ETag etag) {
            etags.add(etag.toString());
            etags.add(DigestUtils.md5Hex(ByteBufUtil.getBytes(content)));
          }
        };
    pipeline.addLast(new HttpServerCodec(IntegrityHandler.decoderConfig()));
    pipeline.addLast(new IntegrityHandler(policy), new HttpObjectAggregator(1 << 20), storage);
    channel.writeInbound(Unpooled.wrappedBuffer(UPLOAD.bytes()));
    channel.writeInbound(Unpooled.wrappedBuffer(DAMAGED));
    assertThat(etags).containsExactly(UPLOAD.md5Hex(), UPLOAD.md5Hex());
    assertThatThrownBy(channel::finishAndReleaseAll)
        .isInstanceOf(PrematureChannelClosureException.class);
  }

  @Test
  void refusesDamageInOneLine() {
    var storage = new ChannelInboundHandlerAdapter();
    pipeline.addLast(
        new HttpServerCodec(IntegrityHandler.decoderConfig()),
        new IntegrityHandler(policy),
        storage);
    channel.writeInbound(Unpooled.wrappedBuffer(DAMAGED));
    assertThat(sent()).contains("SignatureDoesNotMatch");
  }

  @Test
  void letsTheHostAnswerFailures() {
    String requestId = "7";
    var host =
        new ChannelInboundHandlerAdapter() {
          @Override
          public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
            if (event instanceof UploadFailure failure && failure.needsAnswer()) {
              FullHttpResponse response = failure.toResponse(requestId);
              ctx.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
            }
            ctx.fireUserEventTriggered(event);
          }
        };
    var integrity = IntegrityHandler.builder(policy).hostAnswersFailures();
    pipeline.addLast(new HttpServerCodec(), integrity.build(), host);
    channel.writeInbound(Unpooled.wrappedBuffer(DAMAGED));
    assertThat(sent()).containsOnlyOnce("HTTP/1.1 403").contains("x-amz-request-id: 7");
  }

  @Test
  void letsTheHostAskForTheBody() {
    var host =
        new SimpleChannelInboundHandler<HttpRequest>() {
          @Override
          protected void channelRead0(ChannelHandlerContext ctx, HttpRequest head) {
            if (HttpUtil.is100ContinueExpected(head)) {
              var proceed = new DefaultFullHttpResponse(HTTP_1_1, HttpResponseStatus.CONTINUE);
              ctx.writeAndFlush(proceed).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
            }
          }
        };
    var integrity = IntegrityHandler.builder(policy).hostSendsContinue();
    pipeline.addLast(new HttpServerCodec(), integrity.build(), host);
    channel.writeInbound(
        Unpooled.wrappedBuffer(
            Bytes.wire("PUT /b/k HTTP/1.1¦Content-Length: 5¦Expect: 100-continue¦¦")));
    assertThat(sent()).containsOnlyOnce("100 Continue");
  }

  private String sent() {
    return channel.outboundMessages().stream()
        .map(each -> ((ByteBuf) each).toString(UTF_8))
        .collect(Collectors.joining());
  }

  @Test
  void choosesAPolicyForEachRequest() {
    PolicySource policies =
        (ctx, request) -> {
          boolean isPart =
              new QueryStringDecoder(request.uri()).parameters().containsKey("uploadId");
          return Optional.of(isPart ? policy : policy.withSizeBounds(1, 4096));
        };
    IntegrityHandler handler =
        IntegrityHandler.builder(policies).drainLimit(1 << 20, Duration.ofSeconds(2)).build();
    pipeline.addLast(new HttpServerCodec(), handler);
    channel.writeInbound(
        Unpooled.wrappedBuffer(Bytes.wire("PUT /avatars/a HTTP/1.1¦Content-Length: 5000¦¦")));
    assertThat(sent()).contains("EntityTooLarge");
  }

  @Test
  void verifiesADownload() {
    var replicator = new ChannelInboundHandlerAdapter();
    pipeline.addLast(new HttpClientCodec(), new DownloadHandler(), replicator);
    channel.writeOutbound(new DefaultFullHttpRequest(HTTP_1_1, HttpMethod.GET, "/b/k"));
    ByteBuf response =
        Unpooled.wrappedBuffer(
            Bytes.wire("HTTP/1.1 200 OK¦Content-Length: 5¦x-amz-checksum-crc32: NhCmhg==¦¦jello"));
    assertThatThrownBy(() -> channel.writeInbound(response))
        .isInstanceOf(ChecksumMismatchException.class);
  }
}

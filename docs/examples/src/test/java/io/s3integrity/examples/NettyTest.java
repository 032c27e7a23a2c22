package io.s3integrity.examples;

import static io.netty.handler.codec.http.HttpVersion.HTTP_1_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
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
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class NettyTest {
  private static final Recording UPLOAD = Recording.named("java2-sync-signed-trailer-crc32");

  private final EmbeddedChannel channel = new EmbeddedChannel();
  private final ChannelPipeline pipeline = channel.pipeline();
  private final UploadPolicy policy =
      UploadPolicy.compatible().withSigningKey(SigningKey.fromSecret(Recording.SECRET));
  private final List<byte[]> objects = new ArrayList<>();

  @SuppressWarnings("FutureReturnValueIgnored") // The test reads the response.
  class Storage extends SimpleChannelInboundHandler<HttpContent> {
    private final ByteArrayOutputStream staging = new ByteArrayOutputStream();

    @Override
    protected void channelRead0(ChannelHandlerContext ctx, HttpContent content) {
      staging.writeBytes(ByteBufUtil.getBytes(content.content()));
      Optional<VerifiedUpload> verified = IntegrityHandler.result(content);
      if (verified.isPresent()) {
        var reply = new DefaultFullHttpResponse(HTTP_1_1, HttpResponseStatus.NOT_IMPLEMENTED);
        if (verified.get().request().operation() == Operation.PUT_OBJECT) {
          objects.add(staging.toByteArray());
          reply.setStatus(HttpResponseStatus.OK);
          verified.get().responseHeaders().forEach(reply.headers()::set);
        }
        staging.reset();
        HttpUtil.setContentLength(reply, 0);
        ctx.writeAndFlush(reply);
      }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
      if (event instanceof UploadFailure) {
        staging.reset(); // IntegrityHandler sends S3's error
      }
    }
  }

  @AfterEach
  void close() {
    channel.finishAndReleaseAll();
  }

  @Test
  void storesOnlyTheGoodUpload() {
    var storage = new Storage();
    var codec = new HttpServerCodec(IntegrityHandler.decoderConfig());
    pipeline.addLast(codec, new IntegrityHandler(policy), storage);
    channel.writeInbound(
        Unpooled.wrappedBuffer(
            UPLOAD.withBody(UPLOAD.damagedBodies().get("trailer")), UPLOAD.bytes()));
    assertThat(objects.stream().map(DigestUtils::md5Hex)).containsExactly(UPLOAD.md5Hex());
  }

  @Test
  void choosesAPolicyForEachRequest() {
    PolicySource policies =
        (ctx, request) ->
            Optional.of(
                request.uri().startsWith("/avatars/") ? policy.withSizeBounds(1, 4096) : policy);
    IntegrityHandler handler = IntegrityHandler.builder(policies).md5Lanes().build();
    pipeline.addLast(new HttpServerCodec(), handler);
    channel.writeInbound(
        Unpooled.wrappedBuffer(Bytes.wire("PUT /avatars/a HTTP/1.1¦Content-Length: 5000¦¦")));
    assertThat(channel.outboundMessages().stream().map(each -> ((ByteBuf) each).toString(UTF_8)))
        .anyMatch(text -> text.contains("EntityTooLarge"));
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

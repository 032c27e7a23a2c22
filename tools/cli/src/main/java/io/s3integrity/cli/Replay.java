package io.s3integrity.cli;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpServerCodec;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.netty.IntegrityHandler;
import io.s3integrity.netty.UploadFailure;
import io.s3integrity.netty.VerifiedUpload;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.apache.commons.io.input.BOMInputStream;

/** What a server's pipeline makes of the first request in some bytes. */
final class Replay {
  private Optional<UploadRequest> request = Optional.empty();
  private Optional<VerifiedUpload> verified = Optional.empty();
  private Optional<IntegrityException> refusal = Optional.empty();
  private boolean hasMore;

  private Replay() {}

  static Replay of(InputStream recording, UploadPolicy policy) throws IOException {
    var replay = new Replay();
    var channel =
        new EmbeddedChannel(
            // A head that was typed has LF line ends.
            new HttpServerCodec(IntegrityHandler.decoderConfig().setStrictLineParsing(false)),
            IntegrityHandler.builder((ctx, head) -> replay.begin(head, policy)).build(),
            replay.new Listener());
    try {
      InputStream in = BOMInputStream.builder().setInputStream(recording).get();
      while (replay.refusal.isEmpty() && !replay.hasMore) {
        byte[] block = in.readNBytes(64 * 1024);
        if (block.length == 0) {
          break;
        }
        channel.writeInbound(Unpooled.wrappedBuffer(block));
      }
    } finally {
      channel.finishAndReleaseAll();
    }
    if (!replay.hasEnded()) {
      throw new IOException("Holds no HTTP request");
    }
    return replay;
  }

  /** Returns the headers' meaning, unless they were refused. */
  Optional<UploadRequest> request() {
    return request;
  }

  Optional<VerifiedUpload> verified() {
    return verified;
  }

  Optional<IntegrityException> refusal() {
    return refusal;
  }

  boolean hasMore() {
    return hasMore;
  }

  private boolean hasEnded() {
    return verified.isPresent() || refusal.isPresent();
  }

  private Optional<UploadPolicy> begin(HttpRequest head, UploadPolicy policy)
      throws IntegrityException {
    if (!hasEnded()) {
      request =
          Optional.of(
              UploadRequest.parse(
                  head.method().name(), head.uri(), Headers.of(head.headers()), policy));
    }
    return Optional.of(policy);
  }

  private final class Listener extends SimpleChannelInboundHandler<HttpObject> {
    @Override
    protected void channelRead0(ChannelHandlerContext ctx, HttpObject message) {
      hasMore = hasEnded();
      if (!hasMore) {
        verified = IntegrityHandler.result(message);
      }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
      if (event instanceof UploadFailure failure) {
        hasMore = hasEnded();
        if (!hasMore) {
          refusal = Optional.of(failure.cause());
        }
      }
    }
  }
}

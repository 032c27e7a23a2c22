package io.s3integrity.cli.inspect;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpServerCodec;
import io.s3integrity.auth.Credential;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.chunked.SigningKey;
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
final class RequestReplay {
  private Optional<Credential> signer = Optional.empty();
  private Optional<UploadRequest> request = Optional.empty();
  private Optional<VerifiedUpload> verified = Optional.empty();
  private Optional<IntegrityException> refusal = Optional.empty();
  private boolean hasMore;

  private RequestReplay() {}

  /** Given a key, it checks the request's own signature too. */
  static RequestReplay of(
      InputStream recording, UploadPolicy policy, Optional<SigningKey> requestKey)
      throws IOException {
    var replay = new RequestReplay();
    IntegrityHandler.Builder integrity =
        IntegrityHandler.builder((ctx, head) -> replay.begin(head, policy));
    if (requestKey.isPresent()) {
      integrity.authenticate(
          RequestAuthenticator.create().withoutClockChecks(), anyone -> requestKey);
    }
    var channel =
        new EmbeddedChannel(
            // A head that was typed has LF line ends.
            new HttpServerCodec(IntegrityHandler.decoderConfig().setStrictLineParsing(false)),
            integrity.build(),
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

  /** Returns who signed, if the request's own signature was checked and is right. */
  Optional<Credential> signer() {
    return signer;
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
      signer = IntegrityHandler.signer(head);
      request =
          Optional.of(
              UploadRequest.parse(
                  head.method().name(),
                  head.uri(),
                  Headers.ofRequest(head.uri(), Headers.of(head.headers())),
                  policy));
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

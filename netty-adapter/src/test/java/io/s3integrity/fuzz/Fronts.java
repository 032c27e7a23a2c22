package io.s3integrity.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.chunked.AwsChunkedEncoder;
import io.s3integrity.chunked.SignatureSeed;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.netty.IntegrityHandler;
import io.s3integrity.netty.UploadFailure;
import io.s3integrity.testing.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/** Sends one aws-chunked body through the stream and through Netty. */
final class Fronts {
  private static final SigningKey KEY = SigningKey.fromSecret("secret");
  private static final SignatureSeed SEED =
      new SignatureSeed(KEY, "id", "20130524T000000Z", "20130524/us-east-1/s3/aws4_request", "00");
  static final List<UploadPolicy> POLICIES =
      List.of(
          UploadPolicy.compatible().withSigningKey(KEY).withSizeBounds(0, 1000),
          UploadPolicy.strict().withoutSignatureChecks());

  // The bits that choose a request's head. Those above them give the size of the pieces.
  private static final int SIGNED = 1;
  private static final int TRAILER = 2;
  private static final int NO_LENGTH = 4;
  private static final int STRICT = 8;

  private Fronts() {}

  static List<byte[]> chunkedSeeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (int choice = 0; choice < 16; choice++) {
      InputStream hello = Bytes.stream(Bytes.wire("hello"));
      try (InputStream body =
          (choice & SIGNED) == 0
              ? encoder(choice).encode(hello)
              : encoder(choice).encode(hello, SEED)) {
        seeds.add(Bytes.join(List.of(new byte[] {(byte) choice}, body.readAllBytes())));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return seeds;
  }

  static void agreeOnBody(int choice, byte[] body) throws IOException {
    var head = new DefaultHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.PUT, "/bucket/key");
    encoder(choice).headers(5).forEach(head.headers()::set);
    head.headers()
        .set("content-length", body.length)
        .set("x-amz-date", SEED.timestamp())
        .set(
            "authorization",
            "AWS4-HMAC-SHA256 Credential=id/" + SEED.scope() + ", Signature=" + SEED.signature());
    if ((choice & NO_LENGTH) != 0) {
      head.headers().remove("x-amz-decoded-content-length");
    }
    UploadPolicy policy = POLICIES.get((choice & STRICT) == 0 ? 0 : 1);

    var payload = new ByteArrayOutputStream();
    String byStream =
        Target.refusedOrNot(
                () ->
                    UploadRequest.parse("PUT", "/b/k", Headers.of(head.headers()), policy)
                        .open(Bytes.stream(body))
                        .transferTo(payload))
            .map(IntegrityException::code)
            .orElseGet(
                () -> DigestUtils.md5Hex(payload.toByteArray()) + payload.toString(ISO_8859_1));
    assertThat(throughNetty(head, Bytes.split(body, 1 << (choice >> 4)), policy))
        .isEqualTo(byStream);
  }

  private static String throughNetty(HttpRequest head, List<byte[]> pieces, UploadPolicy policy) {
    var outcome = new StringBuilder();
    var channel =
        new EmbeddedChannel(
            new IntegrityHandler(policy),
            new SimpleChannelInboundHandler<HttpContent>() {
              @Override
              protected void channelRead0(ChannelHandlerContext ctx, HttpContent content) {
                outcome.append(content.content().toString(ISO_8859_1));
                IntegrityHandler.result(content)
                    .ifPresent(upload -> outcome.insert(0, upload.payload().etag()));
              }

              @Override
              public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
                if (event instanceof UploadFailure failure) {
                  outcome.replace(0, outcome.length(), failure.cause().code());
                }
              }
            });
    Stream<HttpObject> contents =
        pieces.stream().map(piece -> new DefaultHttpContent(Unpooled.wrappedBuffer(piece)));
    channel.writeInbound(
        Stream.of(Stream.of(head), contents, Stream.of(LastHttpContent.EMPTY_LAST_CONTENT))
            .flatMap(each -> each)
            .toArray());
    channel.finishAndReleaseAll();
    return outcome.toString();
  }

  private static AwsChunkedEncoder encoder(int choice) {
    AwsChunkedEncoder encoder =
        ((choice & SIGNED) == 0 ? AwsChunkedEncoder.unsigned() : AwsChunkedEncoder.signed())
            .withChunkSize((choice & STRICT) == 0 ? 3 : 5);
    return (choice & TRAILER) == 0 ? encoder : encoder.withTrailer(ChecksumAlgorithm.CRC32);
  }
}

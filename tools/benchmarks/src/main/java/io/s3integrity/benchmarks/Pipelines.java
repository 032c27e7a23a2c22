package io.s3integrity.benchmarks;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpServerCodec;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.chunked.AwsChunkedEncoder;
import io.s3integrity.chunked.SignatureSeed;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.netty.IntegrityHandler;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Uploads with a trailing CRC32 through the HTTP codec and the handler, on one thread. */
@State(Scope.Thread)
public class Pipelines {
  private static final SigningKey KEY = SigningKey.fromSecret("secret");
  static final SignatureSeed SEED =
      new SignatureSeed(
          KEY, "id", "20130524T000000Z", "20130524/us-east-1/s3/aws4_request", "0".repeat(64));
  static final String AUTHORIZATION =
      "AWS4-HMAC-SHA256 Credential=id/%s, SignedHeaders=host, Signature=%s"
          .formatted(SEED.scope(), SEED.signature());

  @Param("false")
  public boolean signed;

  @Param("65536")
  public int chunkSize;

  @Param("1")
  public int uploads;

  @Param("false")
  public boolean lanes;

  @Param("false")
  public boolean byHand;

  @Param("false")
  public boolean asSent;

  private ByteBuf wire = Unpooled.EMPTY_BUFFER;
  private List<EmbeddedChannel> channels = List.of();

  @Setup
  public void prepare(Payload payload, Hashes.Lanes warmedUp) throws IOException {
    AwsChunkedEncoder encoder =
        (signed ? AwsChunkedEncoder.signed() : AwsChunkedEncoder.unsigned())
            .withChunkSize(chunkSize)
            .withTrailer(ChecksumAlgorithm.CRC32);
    var head =
        new StringBuilder("PUT /bucket/key HTTP/1.1\r\nx-amz-date: " + SEED.timestamp() + "\r\n");
    head.append("authorization: " + AUTHORIZATION + "\r\n");
    encoder
        .headers(payload.size)
        .forEach((name, value) -> head.append(name + ": " + value + "\r\n"));
    wire = payload.direct ? Unpooled.directBuffer() : Unpooled.buffer();
    wire.writeCharSequence(head + "\r\n", US_ASCII);
    wire.writeBytes(
        (signed ? encoder.encode(payload.stream(), SEED) : encoder.encode(payload.stream()))
            .readAllBytes());

    IntegrityHandler.Builder integrity =
        IntegrityHandler.builder(UploadPolicy.compatible().withSigningKey(KEY));
    if (lanes) {
      integrity.md5Lanes();
    }
    if (asSent) {
      integrity.asSent();
    }
    channels = Stream.generate(() -> connect(integrity)).limit(uploads).toList();
  }

  private EmbeddedChannel connect(IntegrityHandler.Builder integrity) {
    var codec = new HttpServerCodec(new HttpDecoderConfig().setMaxChunkSize(Payload.BUFFER));
    return byHand
        ? new EmbeddedChannel(codec, new HandWrittenHandler(ChecksumAlgorithm.CRC32))
        : new EmbeddedChannel(codec, integrity.build(), new AnsweringHandler());
  }

  @Benchmark
  public void upload() {
    for (int at = 0; at < wire.writerIndex(); at += Payload.BUFFER) {
      for (EmbeddedChannel channel : channels) {
        channel.writeInbound(
            wire.retainedSlice(at, Math.min(Payload.BUFFER, wire.writerIndex() - at)));
      }
    }
    for (EmbeddedChannel channel : channels) {
      ByteBuf response = channel.readOutbound();
      if (!response.toString(US_ASCII).startsWith("HTTP/1.1 200")) {
        throw new IllegalStateException(response.toString(US_ASCII));
      }
      response.release();
      channel.releaseOutbound();
    }
  }
}

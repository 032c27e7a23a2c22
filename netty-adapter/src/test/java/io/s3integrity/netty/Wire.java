package io.s3integrity.netty;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpServerCodec;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import java.util.List;
import java.util.regex.Pattern;

/** A server's pipeline behind a real HTTP codec, seen from the client's side. */
final class Wire implements AutoCloseable {
  static final UploadPolicy POLICY =
      UploadPolicy.compatible().withSigningKey(SigningKey.fromSecret(Recording.SECRET));
  static final String GOOD_BODY = "5¦hello¦0¦x-amz-checksum-crc32:NhCmhg==¦¦";
  static final String BAD_BODY = GOOD_BODY.replace("hello", "jello");
  static final String HELLO_ETAG = "5d41402abc4b2a76b9719d911017c592";

  final EmbeddedChannel channel = new EmbeddedChannel();
  private final StringBuilder received = new StringBuilder();

  Wire(ChannelHandler... handlers) {
    channel.pipeline().addLast(new HttpServerCodec()).addLast(handlers);
  }

  /** rclone repeats Content-Length, which Netty refuses by default. */
  static Wire forRecordings(ChannelHandler... handlers) {
    var wire = new Wire(handlers);
    wire.channel
        .pipeline()
        .replace(
            HttpServerCodec.class, "codec", new HttpServerCodec(IntegrityHandler.decoderConfig()));
    return wire;
  }

  /** Returns the head of an unsigned aws-chunked upload of five bytes. */
  static String head(String moreHeaders) {
    return "PUT /b/k HTTP/1.1¦Content-Length: 46¦Content-Encoding: gzip,aws-chunked¦"
        + "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER¦x-amz-decoded-content-length: 5¦"
        + "x-amz-trailer: x-amz-checksum-crc32¦x-amz-sdk-checksum-algorithm: CRC32¦"
        + moreHeaders
        + "¦";
  }

  Wire send(String text) {
    return send(List.of(Bytes.wire(text)));
  }

  Wire send(List<byte[]> pieces) {
    for (byte[] piece : pieces) {
      if (channel.isOpen()) {
        channel.writeInbound(channel.alloc().directBuffer(piece.length).writeBytes(piece));
      }
    }
    return this;
  }

  String received() {
    channel.runPendingTasks();
    for (ByteBuf bytes; (bytes = channel.readOutbound()) != null; ) {
      received.append(bytes.toString(UTF_8));
      bytes.release();
    }
    return received.toString();
  }

  List<Integer> statuses() {
    return Pattern.compile("HTTP/1.1 (\\d{3}) ")
        .matcher(received())
        .results()
        .map(match -> Integer.valueOf(match.group(1)))
        .toList();
  }

  @Override
  public void close() {
    channel.finishAndReleaseAll();
  }
}

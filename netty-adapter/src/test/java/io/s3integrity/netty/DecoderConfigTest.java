package io.s3integrity.netty;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpServerCodec;
import io.s3integrity.testing.Bytes;
import org.junit.jupiter.api.Test;

class DecoderConfigTest {
  @Test
  void aLengthMayBeRepeatedButNotContradicted() {
    assertThat(decodes("PUT /b/k HTTP/1.1¦Content-Length: 5¦Content-Length: 5¦¦")).isTrue();
    assertThat(decodes("PUT /b/k HTTP/1.1¦Content-Length: 5¦Content-Length: 6¦¦")).isFalse();
  }

  @Test
  void theLongestKeyFitsBesideASessionToken() {
    String target = "/b/" + "%C3%A9".repeat(512) + "?X-Amz-Security-Token=" + "t".repeat(4096);
    assertThat(decodes("PUT " + target + " HTTP/1.1¦x-amz-meta-a: " + "m".repeat(8192) + "¦¦"))
        .isTrue();
  }

  private static boolean decodes(String head) {
    var channel = new EmbeddedChannel(new HttpServerCodec(IntegrityHandler.decoderConfig()));
    try {
      channel.writeInbound(Unpooled.wrappedBuffer(Bytes.wire(head)));
      return channel.<HttpRequest>readInbound().decoderResult().isSuccess();
    } finally {
      channel.finishAndReleaseAll();
    }
  }
}

package io.s3integrity.benchmarks;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.HexFormat;
import java.util.zip.CRC32;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * The floor for a handler: it answers with a body's MD5 and CRC32, and parses and checks nothing.
 */
final class HandWrittenHandler extends SimpleChannelInboundHandler<HttpObject> {
  private final MessageDigest md5 = DigestUtils.getMd5Digest();
  private final CRC32 crc = new CRC32();

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The benchmark reads the response.
  protected void channelRead0(ChannelHandlerContext ctx, HttpObject message) {
    if (message instanceof HttpContent content) {
      md5.update(content.content().nioBuffer());
      crc.update(content.content().nioBuffer());
    }
    if (message instanceof LastHttpContent) {
      byte[] checksum = ByteBuffer.allocate(4).putInt((int) crc.getValue()).array();
      crc.reset();
      var response = new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK);
      response
          .headers()
          .set("etag", '"' + HexFormat.of().formatHex(md5.digest()) + '"')
          .set("x-amz-checksum-crc32", Base64.getEncoder().encodeToString(checksum))
          .set("x-amz-checksum-type", "FULL_OBJECT");
      ctx.writeAndFlush(response);
    }
  }
}

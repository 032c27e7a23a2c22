package io.s3integrity.benchmarks;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.LastHttpContent;
import io.s3integrity.ChecksumAlgorithm;

/** The floor for a handler: it answers with a body's digests, and parses and checks nothing. */
final class HandWrittenHandler extends SimpleChannelInboundHandler<HttpObject> {
  private final HandWrittenDigests digests;

  HandWrittenHandler(ChecksumAlgorithm algorithm) {
    digests = new HandWrittenDigests(algorithm);
  }

  @Override
  protected void channelRead0(ChannelHandlerContext ctx, HttpObject message) {
    if (!(message instanceof HttpContent content)) {
      return;
    }
    ByteBuf bytes = content.content();
    MeasuredServer.TAKEN.add(bytes.readableBytes());
    // The JDK's MD5 and aws-crt both need an array, so one copy serves the two.
    byte[] buffer = HandWrittenDigests.BUFFER.get();
    while (bytes.isReadable()) {
      int count = Math.min(bytes.readableBytes(), buffer.length);
      bytes.readBytes(buffer, 0, count);
      digests.update(buffer, count);
    }
    if (content instanceof LastHttpContent) {
      AnsweringHandler.answer(ctx, digests.finish());
    }
  }
}

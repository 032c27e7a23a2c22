package io.s3integrity.benchmarks;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.s3integrity.netty.IntegrityHandler;
import java.util.Map;

/** Follows our handler. It drops the payload, and answers an upload that has passed. */
final class AnsweringHandler extends SimpleChannelInboundHandler<HttpObject> {
  @Override
  protected void channelRead0(ChannelHandlerContext ctx, HttpObject message) {
    if (!(message instanceof HttpContent content)) {
      return;
    }
    MeasuredServer.TAKEN.add(content.content().readableBytes());
    IntegrityHandler.result(content).ifPresent(upload -> answer(ctx, upload.responseHeaders()));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The benchmark reads the response.
  static void answer(ChannelHandlerContext ctx, Map<String, String> headers) {
    var response = new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK);
    headers.forEach(response.headers()::set);
    response.headers().set(HttpHeaderNames.CONTENT_LENGTH, "0");
    ctx.writeAndFlush(response);
  }
}

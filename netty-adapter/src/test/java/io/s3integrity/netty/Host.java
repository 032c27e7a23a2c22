package io.s3integrity.netty;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.s3integrity.testing.Bytes;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A host that stages each payload and notes every signal. */
@ChannelHandler.Sharable
class Host extends ChannelInboundHandlerAdapter {
  final List<String> signals = new CopyOnWriteArrayList<>();
  final List<HttpRequest> heads = new ArrayList<>();
  final ByteArrayOutputStream staged = new ByteArrayOutputStream();
  VerifiedUpload result;
  UploadFailure failure;
  boolean answers = true;

  static FullHttpResponse response(int status) {
    var response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(status), Unpooled.EMPTY_BUFFER);
    HttpUtil.setContentLength(response, 0);
    return response;
  }

  @Override
  public void channelRead(ChannelHandlerContext ctx, Object message) {
    if (message instanceof HttpRequest head) {
      heads.add(head);
      staged.reset();
      signals.add("head");
    }
    if (message instanceof HttpContent content) {
      staged.writeBytes(ByteBufUtil.getBytes(content.content()));
      content.release();
    }
    if (message instanceof LastHttpContent last) {
      result =
          IntegrityHandler.result(last)
              .or(() -> IntegrityHandler.result(ctx.channel()))
              .orElse(null);
      signals.add("last");
      if (answers) {
        var unused = ctx.writeAndFlush(response(200));
      }
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
    if (event instanceof UploadFailure refused) {
      failure = refused;
      signals.add(refused.cause().code());
    }
  }

  String payload() {
    return Bytes.text(staged.toByteArray());
  }
}

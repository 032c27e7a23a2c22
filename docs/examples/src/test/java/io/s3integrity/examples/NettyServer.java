package io.s3integrity.examples;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.netty.IntegrityHandler;
import io.s3integrity.netty.UploadFailure;
import io.s3integrity.netty.VerifiedUpload;
import java.io.ByteArrayOutputStream;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

public class NettyServer {
  static final Map<String, byte[]> OBJECTS = new ConcurrentHashMap<>();

  public static void main(String[] args) {
    var group = new MultiThreadIoEventLoopGroup(NioIoHandler.newFactory());
    try {
      Channel server = start(Integer.parseInt(args[0]), group);
      int port = ((InetSocketAddress) server.localAddress()).getPort();
      System.out.println("listening on http://127.0.0.1:" + port);
      server.closeFuture().syncUninterruptibly();
    } finally {
      group.shutdownGracefully().syncUninterruptibly();
    }
  }

  static Channel start(int port, EventLoopGroup group) {
    var integrity =
        IntegrityHandler.builder(NettyServer::policyFor)
            .authenticate(RequestAuthenticator.create(), KeyLookup.of("test", "testsecret"));
    return new ServerBootstrap()
        .group(group)
        .channel(NioServerSocketChannel.class)
        .childHandler(
            new ChannelInitializer<Channel>() {
              @Override
              protected void initChannel(Channel channel) {
                var codec = new HttpServerCodec(IntegrityHandler.decoderConfig());
                channel.pipeline().addLast(codec, integrity.build(), new Storage());
              }
            })
        .bind("127.0.0.1", port)
        .syncUninterruptibly()
        .channel();
  }

  // Runs for each request, before its body is read.
  private static Optional<UploadPolicy> policyFor(ChannelHandlerContext ctx, HttpRequest head)
      throws IntegrityException {
    var call = Operation.callName(head.method().name(), head.uri(), Headers.of(head.headers()));
    if (!call.equals(Optional.of("PutObject"))) {
      throw new RequestRefusedException(S3Error.of(501, "NotImplemented", "Only PutObject"));
    }
    UploadRequest.pathOf(head.uri()); // refuses a key that is not UTF-8
    return Optional.of(UploadPolicy.compatible().withSizeBounds(0, 64 << 20));
  }

  // Stores every body that it gets, so it relies on policyFor to let only PutObject through.
  private static class Storage extends SimpleChannelInboundHandler<HttpObject> {
    private String path;
    private ByteArrayOutputStream staging;

    @Override
    protected void channelRead0(ChannelHandlerContext ctx, HttpObject message)
        throws IntegrityException {
      if (message instanceof HttpRequest head) {
        path = UploadRequest.pathOf(head.uri());
        staging = new ByteArrayOutputStream();
      }
      if (message instanceof HttpContent content) {
        staging.writeBytes(ByteBufUtil.getBytes(content.content()));
      }
      if (message instanceof LastHttpContent) { // comes only if every check passed
        commit(ctx, IntegrityHandler.result(message).orElseThrow());
      }
    }

    private void commit(ChannelHandlerContext ctx, VerifiedUpload verified) {
      OBJECTS.put(path, staging.toByteArray());
      staging = null;
      System.out.println("stored: " + verified.payload().size() + " bytes");
      var response = new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK);
      verified.responseHeaders().forEach(response.headers()::set);
      HttpUtil.setContentLength(response, 0);
      ctx.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
      if (event instanceof UploadFailure failure) {
        staging = null; // IntegrityHandler sends S3's error
        System.out.println("refused: " + failure.cause().getMessage());
      }
      ctx.fireUserEventTriggered(event);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
      ctx.close().addListener(closed -> System.out.println("closed: " + cause));
    }
  }
}

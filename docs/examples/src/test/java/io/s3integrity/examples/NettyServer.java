package io.s3integrity.examples;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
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
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.Address;
import io.s3integrity.call.Answer;
import io.s3integrity.call.PutCall;
import io.s3integrity.call.ReadCall;
import io.s3integrity.call.S3Call;
import io.s3integrity.call.S3Gate;
import io.s3integrity.call.StoredObject;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.netty.IntegrityHandler;
import io.s3integrity.netty.UploadFailure;
import io.s3integrity.object.ByteRange;
import io.s3integrity.verify.VerifiedPayload;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

public class NettyServer {
  private static final S3Gate GATE =
      S3Gate.authenticating(RequestAuthenticator.create(), KeyLookup.of("test", "testsecret"))
          .withDomains("localhost")
          .withPolicy(UploadPolicy.compatible().withSizeBounds(0, 64 << 20));

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Blob(StoredObject value, byte[] bytes) {
    InputStream open(ByteRange range) {
      return new ByteArrayInputStream(bytes, (int) range.offset(), (int) range.length());
    }
  }

  final Map<Address, Blob> objects = new ConcurrentHashMap<>();

  public static void main(String[] args) {
    var group = new MultiThreadIoEventLoopGroup(NioIoHandler.newFactory());
    try {
      Channel server = new NettyServer().start(Integer.parseInt(args[0]), group);
      int port = ((InetSocketAddress) server.localAddress()).getPort();
      System.out.println("listening on http://127.0.0.1:" + port);
      server.closeFuture().syncUninterruptibly();
    } finally {
      group.shutdownGracefully().syncUninterruptibly();
    }
  }

  Channel start(int port, EventLoopGroup group) {
    var integrity = IntegrityHandler.builder(GATE);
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

  private Answer serve(S3Call call, byte[] bytes, VerifiedPayload result) throws IOException {
    if (call instanceof PutCall put) {
      synchronized (objects) { // so that a condition still holds when the object is replaced
        objects.put(put.address(), new Blob(put.finish(result, this::find), bytes));
      }
      return put.answer();
    }
    if (call instanceof ReadCall read) {
      Blob object = objects.get(read.address());
      if (object == null) {
        throw read.address().noSuchKey();
      }
      return read.answer(object.value(), object::open);
    }
    throw call.notImplemented();
  }

  private Optional<StoredObject> find(Address address) {
    return Optional.ofNullable(objects.get(address)).map(Blob::value);
  }

  private class Storage extends SimpleChannelInboundHandler<HttpObject> {
    private final ByteArrayOutputStream staging = new ByteArrayOutputStream();
    private HttpRequest head;

    @Override
    protected void channelRead0(ChannelHandlerContext ctx, HttpObject message) throws IOException {
      if (message instanceof HttpRequest request) {
        head = request;
        staging.reset();
      }
      if (message instanceof HttpContent content
          && IntegrityHandler.call(head) instanceof PutCall) {
        staging.writeBytes(ByteBufUtil.getBytes(content.content()));
      }
      if (message instanceof LastHttpContent) { // comes only if every check passed
        VerifiedPayload result = IntegrityHandler.result(message).orElseThrow().payload();
        Answer answer;
        try {
          answer = serve(IntegrityHandler.call(head), staging.toByteArray(), result);
        } catch (IOException | RuntimeException e) {
          answer = Answer.toFailure(head.method().name(), e);
        }
        send(ctx, answer);
      }
    }

    private void send(ChannelHandlerContext ctx, Answer answer) throws IOException {
      try (InputStream body = answer.body()) {
        var status = HttpResponseStatus.valueOf(answer.status());
        var content = Unpooled.wrappedBuffer(body.readAllBytes());
        var response = new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, content);
        answer.headers().forEach(response.headers()::set);
        ctx.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
      }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
      if (event instanceof UploadFailure failure) {
        staging.reset(); // IntegrityHandler sends S3's error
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

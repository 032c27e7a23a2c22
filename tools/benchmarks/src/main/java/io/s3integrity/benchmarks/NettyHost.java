package io.s3integrity.benchmarks;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpServerCodec;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.netty.IntegrityHandler;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** A Netty server that stores nothing. It has one event loop, and leaves a core to the load. */
final class NettyHost {
  private NettyHost() {}

  /** Returns the port. */
  static int start(InetAddress address, boolean byHand, ChecksumAlgorithm algorithm)
      throws InterruptedException {
    IntegrityHandler.Builder integrity =
        IntegrityHandler.builder(UploadPolicy.compatible()).md5Lanes();
    var pipelines =
        new ChannelInitializer<>() {
          @Override
          protected void initChannel(Channel channel) {
            channel.pipeline().addLast(new HttpServerCodec(IntegrityHandler.decoderConfig()));
            if (byHand) {
              channel.pipeline().addLast(new HandWrittenHandler(algorithm));
            } else {
              channel.pipeline().addLast(integrity.build(), new AnsweringHandler());
            }
          }
        };
    Channel listening =
        new ServerBootstrap()
            .group(new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory()))
            .channel(NioServerSocketChannel.class)
            .childHandler(pipelines)
            .bind(address, 0)
            .sync()
            .channel();
    return ((InetSocketAddress) listening.localAddress()).getPort();
  }
}

import org.jspecify.annotations.NullMarked;

/** Netty handlers that verify S3 uploads and downloads. */
@NullMarked
module io.s3integrity.netty {
  requires io.netty.handler;
  requires static io.netty.codec.http2;
  requires transitive io.netty.buffer;
  requires transitive io.netty.codec;
  requires transitive io.netty.codec.http;
  requires transitive io.netty.common;
  requires transitive io.netty.transport;
  requires transitive io.s3integrity.core;

  exports io.s3integrity.netty;
}

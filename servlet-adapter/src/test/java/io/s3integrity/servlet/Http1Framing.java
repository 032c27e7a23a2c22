package io.s3integrity.servlet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseDecoder;
import io.netty.handler.codec.http.LastHttpContent;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** A client's side of HTTP/1.1. */
final class Http1Framing implements Protocol.Framing {
  private final Socket socket;
  private boolean isChunked;

  Http1Framing(Socket socket) {
    this.socket = socket;
  }

  @Override
  public void head(Protocol.Put request) throws IOException {
    isChunked = !request.headers().containsKey("content-length");
    var head = new StringBuilder(request.method() + " " + request.target() + " HTTP/1.1¦Host: h¦");
    request.headers().forEach((name, value) -> head.append(name + ": " + value + "¦"));
    write(Bytes.wire(head + (isChunked ? "Transfer-Encoding: chunked¦¦" : "¦")));
  }

  @Override
  public void piece(byte[] bytes) throws IOException {
    byte[] size = Bytes.wire(Integer.toHexString(bytes.length) + "¦");
    write(isChunked ? Bytes.join(List.of(size, bytes, Bytes.wire("¦"))) : bytes);
  }

  @Override
  public void end() throws IOException {
    write(Bytes.wire(isChunked ? "0¦¦" : ""));
  }

  @Override
  public boolean cancel() throws IOException {
    socket.shutdownOutput();
    return true;
  }

  @Override
  public Protocol.Answer answer() throws SocketTimeoutException {
    var decoder = new EmbeddedChannel(new HttpResponseDecoder());
    int status = 0;
    Map<String, String> headers = new TreeMap<>();
    var body = new StringBuilder();
    boolean isWhole = false;
    while (!isWhole && decoder.isOpen()) {
      feed(decoder);
      for (HttpObject message; (message = decoder.readInbound()) != null; ) {
        if (message instanceof HttpResponse head && head.decoderResult().isSuccess()) {
          status = head.status().code();
          head.headers()
              .forEach(
                  line -> headers.put(line.getKey().toLowerCase(Locale.ROOT), line.getValue()));
        }
        if (message instanceof HttpContent content) {
          body.append(content.content().toString(ISO_8859_1));
          content.release();
          isWhole |= content instanceof LastHttpContent && content.decoderResult().isSuccess();
        }
      }
    }
    decoder.finishAndReleaseAll();
    return new Protocol.Answer(status, headers, body.toString(), isWhole);
  }

  private void feed(EmbeddedChannel decoder) throws SocketTimeoutException {
    var buffer = new byte[65536];
    try {
      int count = socket.getInputStream().read(buffer);
      if (count < 0) {
        decoder.finish();
      } else {
        decoder.writeInbound(Unpooled.wrappedBuffer(buffer, 0, count));
      }
    } catch (SocketTimeoutException e) {
      throw e;
    } catch (IOException reset) {
      decoder.finish();
    }
  }

  private void write(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
  }
}

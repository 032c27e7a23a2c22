package io.s3integrity.servlet;

import static io.netty.handler.codec.http2.Http2FrameTypes.DATA;
import static io.netty.handler.codec.http2.Http2FrameTypes.GO_AWAY;
import static io.netty.handler.codec.http2.Http2FrameTypes.HEADERS;
import static io.netty.handler.codec.http2.Http2FrameTypes.RST_STREAM;
import static io.netty.handler.codec.http2.Http2FrameTypes.SETTINGS;
import static io.netty.handler.codec.http2.Http2FrameTypes.WINDOW_UPDATE;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http2.DefaultHttp2Headers;
import io.netty.handler.codec.http2.DefaultHttp2HeadersDecoder;
import io.netty.handler.codec.http2.DefaultHttp2HeadersEncoder;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2Headers;
import io.s3integrity.testing.Bytes;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.TreeMap;

/** A client's side of HTTP/2 in clear text, for one body that fits the first window of 64 KiB. */
final class Http2Framing implements Protocol.Framing {
  private static final int STREAM = 1;
  private static final int END_STREAM = 1;
  private static final int ACK = 1;
  private static final int END_HEADERS = 4;
  private static final short INITIAL_WINDOW_SIZE = 4;
  private static final int WINDOW = 1 << 24;
  private static final int CANCEL = 8;

  private final Socket socket;

  Http2Framing(Socket socket) {
    this.socket = socket;
  }

  @Override
  public void head(Protocol.Put request) throws IOException {
    socket.getOutputStream().write(Bytes.wire("PRI * HTTP/2.0¦¦SM¦¦"));
    frame(
        SETTINGS,
        0,
        0,
        ByteBuffer.allocate(6).putShort(INITIAL_WINDOW_SIZE).putInt(WINDOW).array());
    frame(WINDOW_UPDATE, 0, 0, ByteBuffer.allocate(4).putInt(WINDOW).array());
    // The first frame of a server is its settings.
    var in = new DataInputStream(socket.getInputStream());
    in.skipNBytes((in.readInt() >>> 8) + 5L);
    frame(SETTINGS, ACK, 0, new byte[0]);

    Http2Headers headers =
        new DefaultHttp2Headers()
            .method(request.method())
            .scheme("http")
            .authority("h")
            .path(request.target());
    request.headers().forEach(headers::add);
    ByteBuf block = Unpooled.buffer();
    try (var encoder = new DefaultHttp2HeadersEncoder()) {
      encoder.encodeHeaders(STREAM, headers, block);
    } catch (Http2Exception e) {
      throw new AssertionError(e);
    }
    frame(HEADERS, END_HEADERS, STREAM, ByteBufUtil.getBytes(block));
  }

  @Override
  public void piece(byte[] bytes) throws IOException {
    frame(DATA, 0, STREAM, bytes);
  }

  @Override
  public void end() throws IOException {
    frame(DATA, END_STREAM, STREAM, new byte[0]);
  }

  @Override
  public boolean cancel() throws IOException {
    frame(RST_STREAM, 0, STREAM, ByteBuffer.allocate(4).putInt(CANCEL).array());
    return false;
  }

  @Override
  public Protocol.Answer answer() throws SocketTimeoutException {
    Map<String, String> headers = new TreeMap<>();
    var body = new StringBuilder();
    var decoder = new DefaultHttp2HeadersDecoder(false);
    boolean isWhole = false;
    try {
      var in = new DataInputStream(socket.getInputStream());
      for (byte type = SETTINGS; !isWhole && type != RST_STREAM && type != GO_AWAY; ) {
        int lengthAndType = in.readInt();
        type = (byte) lengthAndType;
        int flags = in.readByte();
        int stream = in.readInt();
        byte[] payload = in.readNBytes(lengthAndType >>> 8);
        if (type == HEADERS) {
          decoder
              .decodeHeaders(stream, Unpooled.wrappedBuffer(payload))
              .forEach(line -> headers.put(line.getKey().toString(), line.getValue().toString()));
        } else if (type == DATA) {
          body.append(Bytes.text(payload));
        } else if (type == RST_STREAM || type == GO_AWAY) {
          headers.put(type == RST_STREAM ? "reset" : "go-away", Bytes.text(payload));
        }
        isWhole = (type == HEADERS || type == DATA) && (flags & END_STREAM) != 0;
      }
    } catch (SocketTimeoutException e) {
      throw e;
    } catch (IOException | Http2Exception ignored) {
      // The answer is what has arrived.
    }
    int status = Integer.parseInt(headers.getOrDefault(":status", "0"));
    return new Protocol.Answer(status, headers, body.toString(), isWhole);
  }

  private void frame(byte type, int flags, int stream, byte[] payload) throws IOException {
    ByteBuffer frame = ByteBuffer.allocate(9 + payload.length);
    frame.putInt(payload.length << 8 | type).put((byte) flags).putInt(stream).put(payload);
    socket.getOutputStream().write(frame.array());
  }
}

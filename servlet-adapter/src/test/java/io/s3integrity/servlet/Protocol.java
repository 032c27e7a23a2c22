package io.s3integrity.servlet;

import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Sends one request piece by piece, on a connection of its own, and can stop halfway. */
enum Protocol {
  HTTP_1_1,
  HTTP_2;

  static final Duration PATIENCE = Duration.ofSeconds(20);

  /** How a body ends. */
  enum End {
    CLEANLY,
    /** HTTP/2 resets the stream, and HTTP/1.1 stops sending. */
    CANCELLED,
    DISCONNECTED
  }

  /**
   * An upload, with names in lower case. Without {@code content-length}, frames or chunks end it.
   */
  record Put(
      String method, String target, Map<String, String> headers, List<byte[]> pieces, End end) {
    Put(String target, Map<String, String> headers, List<byte[]> pieces, End end) {
      this("PUT", target, headers, pieces, end);
    }

    static Put of(Map<String, String> headers, byte[] body) {
      return new Put("/b/k", headers, Bytes.split(body, 16_000), End.CLEANLY);
    }
  }

  /** As much of a response as arrived. The status is 0 if none did. */
  record Answer(int status, Map<String, String> headers, String body, boolean isWhole) {
    String outcome() {
      return status + (body.contains("<Code>") ? " " + body.split("</?Code>", -1)[1] : "");
    }
  }

  /** One protocol's framing, over one socket. */
  interface Framing {
    void head(Put request) throws IOException;

    void piece(byte[] bytes) throws IOException;

    void end() throws IOException;

    /** Tells whether an answer can still come. */
    boolean cancel() throws IOException;

    Answer answer() throws SocketTimeoutException;
  }

  Answer send(URI endpoint, Put request) throws IOException, InterruptedException {
    return send(endpoint, request, 0, PATIENCE);
  }

  Answer send(URI endpoint, Put request, int pauseMillis, Duration patience)
      throws IOException, InterruptedException {
    try (var socket = new Socket(endpoint.getHost(), endpoint.getPort())) {
      socket.setSoTimeout((int) patience.toMillis());
      socket.setTcpNoDelay(true);
      Framing framing = this == HTTP_2 ? new Http2Framing(socket) : new Http1Framing(socket);
      boolean awaitsAnswer = request.end() != End.DISCONNECTED;
      try {
        framing.head(request);
        for (byte[] piece : request.pieces()) {
          Thread.sleep(pauseMillis);
          framing.piece(piece);
        }
        Thread.sleep(pauseMillis);
        switch (request.end()) {
          case CLEANLY -> framing.end();
          case CANCELLED -> awaitsAnswer = framing.cancel();
          case DISCONNECTED -> {}
        }
      } catch (IOException ignored) {
        // A server may answer, and close, before it has had the body.
      }
      return awaitsAnswer ? framing.answer() : new Answer(0, Map.of(), "", false);
    }
  }
}

package io.s3integrity.testkit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ServerSocketFactory;

/** Answers one request on each connection and closes it, however much of the body is unread. */
final class RawServer implements AutoCloseable {
  record Request(String method, String target, Map<String, String> headers, InputStream in) {
    byte[] body() throws IOException {
      return in.readNBytes(Integer.parseInt(headers.getOrDefault("content-length", "0")));
    }
  }

  /** The body has a character for each byte. */
  record Response(int status, Map<String, String> headers, String body) {
    /** Resets the connection in place of an answer. */
    static final Response RESET = of(0, "");

    static Response of(int status, String body) {
      return new Response(status, Map.of(), body);
    }

    Response with(String header, String valueOrNull) {
      Map<String, String> changed = new HashMap<>(headers);
      changed.compute(header, (name, old) -> valueOrNull);
      return new Response(status, changed, body);
    }

    Response replacing(String regex, String text) {
      return new Response(status, headers, body.replaceAll(regex, text));
    }

    static Response error(int status, String code, String message) {
      return of(
          status, "<Error><Code>%s</Code><Message>%s</Message></Error>".formatted(code, message));
    }
  }

  interface Handler {
    Response answer(Request request) throws IOException, InterruptedException;
  }

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final ServerSocket listener;
  private final Handler handler;

  RawServer(ServerSocketFactory sockets, Handler handler) throws IOException {
    this.handler = handler;
    listener = sockets.createServerSocket(0, 50, InetAddress.getLoopbackAddress());
    threads.execute(this::accept);
  }

  int port() {
    return listener.getLocalPort();
  }

  private void accept() {
    try {
      while (true) {
        Socket socket = listener.accept();
        threads.execute(() -> serve(socket));
      }
    } catch (IOException ignored) {
      // The server is closed.
    }
  }

  private void serve(Socket socket) {
    try (socket) {
      socket.setTcpNoDelay(true);
      Response response = handler.answer(read(new BufferedInputStream(socket.getInputStream())));
      if (response.equals(Response.RESET)) {
        socket.setSoLinger(true, 0);
        return;
      }
      var head = new StringBuilder("HTTP/1.1 " + response.status() + " \r\nconnection: close\r\n");
      response.headers().forEach((name, value) -> head.append(name + ": " + value + "\r\n"));
      if (!response.headers().containsKey("content-length")) {
        head.append("content-length: " + response.body().length() + "\r\n");
      }
      head.append("\r\n");
      socket.getOutputStream().write((head + response.body()).getBytes(ISO_8859_1));
    } catch (IOException | InterruptedException ignored) {
      // The client gets no answer.
    }
  }

  private static Request read(InputStream in) throws IOException {
    var head = new StringBuilder();
    while (head.indexOf("\r\n\r\n", head.length() - 4) < 0) {
      int next = in.read();
      if (next < 0) {
        throw new EOFException();
      }
      head.append((char) next);
    }
    List<String> lines = head.toString().strip().lines().toList();
    Map<String, String> headers = new HashMap<>();
    for (String line : lines.subList(1, lines.size())) {
      String[] field = line.split(": ", 2);
      headers.put(field[0].toLowerCase(Locale.ROOT), field[1]);
    }
    String[] first = lines.get(0).split(" ", 3);
    return new Request(first[0], first[1], headers, in);
  }

  @Override
  public void close() throws IOException {
    listener.close();
    threads.shutdownNow();
  }
}

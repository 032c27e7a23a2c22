package io.s3integrity.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;

/** One connection to loopback, over which tests send exact bytes. */
public final class Client implements Closeable {
  @SuppressWarnings("ArrayRecordComponent") // Responses are never compared.
  public record Response(int status, Map<String, String> headers, byte[] body) {
    public String text() {
      return new String(body, UTF_8);
    }

    /** Returns the text of each element of this name. */
    public List<String> values(String element) {
      try {
        var factory = DocumentBuilderFactory.newInstance();
        var nodes =
            factory.newDocumentBuilder().parse(Bytes.stream(body)).getElementsByTagName(element);
        return IntStream.range(0, nodes.getLength())
            .mapToObj(i -> nodes.item(i).getTextContent())
            .toList();
      } catch (Exception e) {
        throw new AssertionError("Not XML: " + text(), e);
      }
    }

    public String value(String element) {
      assertThat(values(element)).as(text()).hasSize(1);
      return values(element).get(0);
    }

    public String outcome() {
      return status < 400 || body.length == 0
          ? Integer.toString(status)
          : status + " " + value("Code");
    }
  }

  public final Socket socket;
  public final InputStream in;

  public Client(URI endpoint) throws IOException {
    socket = new Socket(endpoint.getHost(), endpoint.getPort());
    socket.setSoTimeout(120_000);
    socket.setTcpNoDelay(true);
    in = new BufferedInputStream(socket.getInputStream());
  }

  /** Sends a request whose line lacks only the version, on a connection of its own. */
  public static Response call(URI endpoint, String line, byte[] body, String... headers)
      throws IOException {
    try (var client = new Client(endpoint)) {
      client.head(line, body.length, headers).write(body);
      return line.startsWith("HEAD") ? client.readHead() : client.read();
    }
  }

  public Client head(String line, long length, String... headers) throws IOException {
    String more = Arrays.stream(headers).map(header -> header + "¦").collect(Collectors.joining());
    return write(
        Bytes.wire(
            line + " HTTP/1.1¦Host: 127.0.0.1¦Content-Length: " + length + "¦" + more + "¦"));
  }

  public Client write(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
    return this;
  }

  public Response readHead() throws IOException {
    int status = Integer.parseInt(line().substring(9, 12));
    Map<String, String> headers = new TreeMap<>();
    for (String line = line(); !line.isEmpty(); line = line()) {
      String[] pair = line.split(":", 2);
      headers.put(pair[0].toLowerCase(Locale.ROOT), pair[1].strip());
    }
    return new Response(status, headers, new byte[0]);
  }

  /** Reads the next response that is not a 100. */
  public Response read() throws IOException {
    Response head = readHead();
    int length = Integer.parseInt(head.headers().getOrDefault("content-length", "0"));
    return head.status() == 100
        ? read()
        : new Response(head.status(), head.headers(), in.readNBytes(length));
  }

  private String line() throws IOException {
    var line = new StringBuilder();
    for (int c; (c = in.read()) != '\n'; line.append((char) c)) {
      if (c < 0) {
        throw new EOFException("The server closed the connection");
      }
    }
    return line.toString().strip();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}

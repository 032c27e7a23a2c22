package io.s3integrity.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.SignatureMismatchException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.codec.digest.DigestUtils;

/** A store in memory with one deliberate bug. */
final class BrokenServer implements AutoCloseable {
  enum Bug {
    NONE,
    TRAILER_IGNORED,
    LAST_CHUNK_SIGNATURE_UNCHECKED,
    COMMIT_BEFORE_VERDICT,
    FRAMING_STORED,
    OTHER_ERROR_CODES
  }

  private static final UploadPolicy POLICY =
      UploadPolicy.compatible().withSigningKey(SigningKey.fromSecret("secret"));

  final Map<String, byte[]> stored = new ConcurrentHashMap<>();
  private final HttpServer http;
  private final Bug bug;

  BrokenServer(Bug bug) throws IOException {
    this.bug = bug;
    // Without this, each answer with a body waits for a delayed ACK.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    http = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    http.createContext("/", this::handle);
    http.start();
  }

  Endpoint endpoint() {
    return Endpoint.of(
        URI.create("http://127.0.0.1:" + http.getAddress().getPort()), "id", "secret");
  }

  private void handle(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    byte[] wire = exchange.getRequestBody().readAllBytes();
    int status = 200;
    byte[] answer = {};
    try {
      switch (exchange.getRequestMethod()) {
        case "PUT" -> put(path, exchange, wire);
        case "DELETE" -> stored.remove(path);
        default -> {
          status = stored.containsKey(path) ? 200 : 404;
          answer = stored.getOrDefault(path, answer);
        }
      }
    } catch (IntegrityException e) {
      status = e.status();
      answer =
          e.toXml()
              .replace("<Code>", bug == Bug.OTHER_ERROR_CODES ? "<Code>Our" : "<Code>")
              .getBytes(UTF_8);
    }
    exchange.getResponseHeaders().set("ETag", DigestUtils.md5Hex(stored.getOrDefault(path, wire)));
    exchange.sendResponseHeaders(status, answer.length == 0 ? -1 : answer.length);
    try (exchange) {
      exchange.getResponseBody().write(answer);
    }
  }

  private void put(String path, HttpExchange exchange, byte[] wire) throws IOException {
    if (bug == Bug.COMMIT_BEFORE_VERDICT) {
      stored.put(path, wire);
    }
    boolean ignored =
        bug == Bug.TRAILER_IGNORED && exchange.getRequestHeaders().containsKey("x-amz-trailer");
    try {
      byte[] payload =
          decode(exchange, wire, ignored ? POLICY.withoutChecksumValueChecks() : POLICY);
      stored.put(path, bug == Bug.FRAMING_STORED ? wire : payload);
    } catch (SignatureMismatchException e) {
      if (bug != Bug.LAST_CHUNK_SIGNATURE_UNCHECKED
          || !e.stringToSign().endsWith(DigestUtils.sha256Hex(""))) {
        throw e;
      }
      stored.put(path, decode(exchange, wire, POLICY.withoutSignatureChecks()));
    }
  }

  private static byte[] decode(HttpExchange exchange, byte[] wire, UploadPolicy policy)
      throws IOException {
    try (var body =
        UploadRequest.parse(Headers.ofLists(exchange.getRequestHeaders()), policy)
            .open(Bytes.stream(wire))) {
      return body.readAllBytes();
    }
  }

  @Override
  public void close() {
    http.stop(0);
  }
}

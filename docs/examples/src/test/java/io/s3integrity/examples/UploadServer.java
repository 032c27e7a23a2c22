package io.s3integrity.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import java.util.concurrent.Executors;

public class UploadServer {
  private static final RequestAuthenticator AUTHENTICATOR = RequestAuthenticator.create();
  private static final KeyLookup KEYS = KeyLookup.of("test", "testsecret");

  public static void main(String[] args) throws IOException {
    Path directory = Files.createDirectories(Path.of("objects"));
    HttpServer server = start(args.length > 0 ? Integer.parseInt(args[0]) : 9000, directory);
    System.out.println("listening on http://127.0.0.1:" + server.getAddress().getPort());
  }

  static HttpServer start(int port, Path directory) throws IOException {
    var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    HttpServer server = HttpServer.create(address, 0);
    server.setExecutor(Executors.newCachedThreadPool());
    server.createContext("/", exchange -> handle(exchange, directory));
    server.start();
    return server;
  }

  private static void handle(HttpExchange exchange, Path directory) throws IOException {
    try {
      store(exchange, checkHead(exchange), directory);
    } catch (IOException | RuntimeException e) {
      System.out.println("refused: " + e);
      refuse(exchange, IntegrityException.answerTo(e));
    } finally {
      exchange.close();
    }
  }

  // Step 1: check the signature and the headers, before any of the body is read.
  private static UploadRequest checkHead(HttpExchange exchange) throws IntegrityException {
    String method = exchange.getRequestMethod();
    String target = exchange.getRequestURI().toString();
    Headers headers = Headers.ofLists(exchange.getRequestHeaders());
    var signature = AUTHENTICATOR.verify(method, target, headers, KEYS).orElseThrow();
    if (!Operation.callName(method, target, headers).equals(Optional.of("PutObject"))) {
      throw new RequestRefusedException(S3Error.of(501, "NotImplemented", "Only PutObject"));
    }
    var policy = UploadPolicy.compatible().withSeed(signature.seed());
    return UploadRequest.parse(method, target, headers, policy);
  }

  // Step 2: read into a temporary file, and keep it only if every check passed.
  private static void store(HttpExchange exchange, UploadRequest upload, Path directory)
      throws IOException {
    byte[] path = UploadRequest.pathOf(exchange.getRequestURI().toString()).getBytes(UTF_8);
    Path file = directory.resolve(Checksum.compute(ChecksumAlgorithm.SHA256, path).toHex());
    Path staged = Files.createTempFile(directory, "upload", null);
    try {
      var payload = upload.open(exchange.getRequestBody());
      Files.copy(payload, staged, StandardCopyOption.REPLACE_EXISTING); // throws if it is damaged
      upload.responseHeaders(payload.result()).forEach(exchange.getResponseHeaders()::set);
      Files.move(staged, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(staged);
    }
    System.out.println("stored: " + exchange.getRequestURI().getRawPath() + " as " + file);
    exchange.sendResponseHeaders(200, -1); // -1 is HttpServer's word for "no body"
  }

  // Step 3: answer a failure with S3's status and XML.
  private static void refuse(HttpExchange exchange, IntegrityException error) throws IOException {
    // Most clients read no answer until they have sent the whole body.
    exchange.getRequestBody().transferTo(OutputStream.nullOutputStream());
    exchange.getResponseHeaders().set("Content-Type", "application/xml");
    if (exchange.getRequestMethod().equals("HEAD")) {
      exchange.sendResponseHeaders(error.status(), -1);
    } else {
      byte[] xml = error.toXml().getBytes(UTF_8);
      exchange.sendResponseHeaders(error.status(), xml.length);
      exchange.getResponseBody().write(xml);
    }
  }
}

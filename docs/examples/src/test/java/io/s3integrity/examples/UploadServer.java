package io.s3integrity.examples;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.Address;
import io.s3integrity.call.Answer;
import io.s3integrity.call.PutCall;
import io.s3integrity.call.ReadCall;
import io.s3integrity.call.S3Call;
import io.s3integrity.call.S3Gate;
import io.s3integrity.call.StoredObject;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.object.ByteRange;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;

public class UploadServer {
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

  public static void main(String[] args) throws IOException {
    HttpServer server =
        new UploadServer().start(args.length > 0 ? Integer.parseInt(args[0]) : 9000);
    System.out.println("listening on http://127.0.0.1:" + server.getAddress().getPort());
  }

  HttpServer start(int port) throws IOException {
    var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    HttpServer server = HttpServer.create(address, 0);
    server.setExecutor(Executors.newCachedThreadPool());
    server.createContext("/", this::handle);
    server.start();
    return server;
  }

  private void handle(HttpExchange exchange) throws IOException {
    String method = exchange.getRequestMethod();
    String target = exchange.getRequestURI().toString();
    Answer answer;
    try {
      Headers headers = Headers.ofLists(exchange.getRequestHeaders());
      S3Call call = GATE.admit(method, target, headers, exchange.getRequestBody());
      answer = serve(call, exchange.getRequestBody());
    } catch (IOException | RuntimeException e) {
      System.out.println("refused: " + e);
      answer = Answer.toFailure(method, e);
      drain(exchange.getRequestBody());
    }
    try (exchange;
        InputStream body = answer.body()) {
      answer.headers().forEach(exchange.getResponseHeaders()::set);
      long length = answer.bodyLength(); // HttpServer takes -1 for "no body"
      exchange.sendResponseHeaders(answer.status(), length == 0 ? -1 : length);
      body.transferTo(exchange.getResponseBody());
    }
  }

  // Most clients read no answer until they have sent the whole body.
  private static void drain(InputStream body) {
    try {
      body.transferTo(OutputStream.nullOutputStream());
    } catch (IOException ignored) {
      // This client has stopped sending.
    }
  }

  private Answer serve(S3Call call, InputStream body) throws IOException {
    if (call instanceof PutCall put) {
      var payload = put.open(body);
      byte[] bytes = payload.readAllBytes(); // throws if the upload is damaged
      synchronized (objects) { // so that a condition still holds when the object is replaced
        objects.put(put.address(), new Blob(put.finish(payload.result(), this::find), bytes));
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
}

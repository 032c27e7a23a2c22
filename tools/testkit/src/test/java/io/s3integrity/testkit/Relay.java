package io.s3integrity.testkit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.S3Gate;
import io.s3integrity.server.ExampleServer;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testkit.RawServer.Response;
import io.s3integrity.testkit.internal.wire.Client;
import io.s3integrity.testkit.internal.wire.Request;
import io.s3integrity.testkit.internal.wire.RequestWriter;
import io.s3integrity.testkit.internal.wire.Server;
import io.s3integrity.testkit.internal.wire.ServerResponse;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import javax.net.ServerSocketFactory;

/** The example server behind a proxy, which can give it one fault. */
final class Relay implements AutoCloseable {
  /** Answers in the server's place, or returns null to let the call through. */
  interface Fault {
    Response answerOrNull(Call call) throws IOException;
  }

  /** A request, whose body has a character for each byte. */
  final class Call {
    final String method;
    final String target;
    final Map<String, String> headers;
    final String body;

    /** Whether a write with a condition found an object before its body was read. */
    final boolean existedAtHead;

    private Call(RawServer.Request request) throws IOException {
      method = request.method();
      target = request.target();
      headers = request.headers();
      existedAtHead =
          headers.containsKey("if-none-match") && other("HEAD", path(), "").status() == 200;
      body = Bytes.text(request.body());
    }

    /** Matches the method, the target and the names of the headers, as one line. */
    boolean is(String regex) {
      return (method + " " + target + " " + new TreeMap<>(headers).keySet()).matches(regex + ".*");
    }

    boolean isCut() {
      return body.length() < Integer.parseInt(headers.get("content-length"));
    }

    String path() {
      return target.split("\\?", 2)[0];
    }

    Response forward() throws IOException {
      return isCut()
          ? Response.error(400, "IncompleteBody", "It ended early")
          : send(new Request(method, target, headers, body.getBytes(ISO_8859_1)));
    }

    Response without(String header) throws IOException {
      return with(header, null);
    }

    Response with(String header, String valueOrNull) throws IOException {
      Map<String, String> changed = new HashMap<>(headers);
      changed.keySet().removeAll(Set.of("authorization", "connection", "content-length"));
      changed.compute(header, (name, old) -> valueOrNull);
      return signed(method, target, changed, body);
    }

    Response withRightDigests() throws IOException {
      return signed(
          method,
          target,
          Map.of("content-md5", Algorithm.MD5.checksum(body.getBytes(ISO_8859_1))),
          body);
    }

    Response other(String otherMethod, String otherTarget, String otherBody) throws IOException {
      return signed(otherMethod, otherTarget, Map.of("x-amz-checksum-mode", "ENABLED"), otherBody);
    }
  }

  volatile Fault fault = call -> null;
  private final ExampleServer example;
  private final Server behind;
  private final RawServer front;

  Relay(Path directory) throws IOException {
    var gate = S3Gate.authenticating(RequestAuthenticator.create(), KeyLookup.of("id", "s"));
    example =
        ExampleServer.start(0, directory, gate.withDomains("localhost"), Duration.ofMinutes(2));
    behind = Server.of(example.endpoint(), "id", "s");
    front = new RawServer(ServerSocketFactory.getDefault(), request -> answer(new Call(request)));
  }

  Endpoint endpoint() {
    return Endpoint.of(URI.create("http://127.0.0.1:" + front.port()), "id", "s");
  }

  private Response answer(Call call) throws IOException {
    Response own = fault.answerOrNull(call);
    return own == null ? call.forward() : own;
  }

  private Response signed(String method, String target, Map<String, String> headers, String body)
      throws IOException {
    return send(RequestWriter.plain(behind, method, target, headers, body.getBytes(ISO_8859_1)));
  }

  private Response send(Request request) throws IOException {
    ServerResponse answer =
        new Client(behind, Duration.ofSeconds(15), Client.Observer.NONE).send(request);
    Map<String, String> headers = new HashMap<>(answer.headers);
    headers.keySet().removeAll(Set.of("connection", "transfer-encoding"));
    if (!request.method().equals("HEAD")) {
      headers.remove("content-length");
    }
    return new Response(answer.status, headers, Bytes.text(answer.body));
  }

  @Override
  public void close() throws IOException {
    front.close();
    example.close();
  }
}

package io.s3integrity.examples;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.AbortUploadCall;
import io.s3integrity.call.Address;
import io.s3integrity.call.Answer;
import io.s3integrity.call.CompleteUploadCall;
import io.s3integrity.call.CopyCall;
import io.s3integrity.call.CreateUploadCall;
import io.s3integrity.call.DeleteCall;
import io.s3integrity.call.ListPartsCall;
import io.s3integrity.call.OtherCall;
import io.s3integrity.call.PartCall;
import io.s3integrity.call.PartCopyCall;
import io.s3integrity.call.PutCall;
import io.s3integrity.call.ReadCall;
import io.s3integrity.call.S3Call;
import io.s3integrity.call.S3Gate;
import io.s3integrity.call.StoredObject;
import io.s3integrity.call.StoredUpload;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.object.ByteRange;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Executors;

/** S3's object API on the JDK's server, in memory. It ignores ACLs, tags and encryption. */
public class CompleteServer {
  private static final S3Gate GATE =
      S3Gate.authenticating(
              RequestAuthenticator.create().withSigV2Allowed(), KeyLookup.of("test", "testsecret"))
          .withDomains("localhost")
          .withPolicy(UploadPolicy.compatible().withSizeBounds(0, 64 << 20));

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Blob(StoredObject value, byte[] bytes) {
    InputStream open(ByteRange range) {
      return new ByteArrayInputStream(bytes, (int) range.offset(), (int) range.length());
    }
  }

  // All four are guarded by this server's lock.
  private final Set<String> buckets = new HashSet<>();
  private final Map<Address, Blob> objects = new HashMap<>();
  private final Map<String, StoredUpload> uploads = new HashMap<>();
  private final Map<String, Map<Integer, Blob>> parts = new HashMap<>();

  public static void main(String[] args) throws IOException {
    HttpServer server =
        new CompleteServer().start(args.length > 0 ? Integer.parseInt(args[0]) : 9000);
    System.out.println("listening on http://127.0.0.1:" + server.getAddress().getPort());
  }

  HttpServer start(int port) throws IOException {
    System.setProperty("sun.net.httpserver.nodelay", "true"); // or small answers take 40 ms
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
      answer = Answer.toFailure(method, e);
      if (answer.status() == 500) {
        System.err.println("failed: " + e);
      }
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

  // A body is read outside the lock, so that a slow client holds nobody up.
  private Answer serve(S3Call call, InputStream body) throws IOException {
    if (call instanceof PutCall put) {
      var payload = put.open(body);
      byte[] bytes = payload.readAllBytes();
      synchronized (this) {
        requireBucket(put);
        objects.put(put.address(), new Blob(put.finish(payload.result(), this::find), bytes));
      }
      return put.answer();
    }
    if (call instanceof PartCall part) {
      var payload = part.open(upload(part.uploadId()), body);
      byte[] bytes = payload.readAllBytes();
      synchronized (this) {
        part.checkUpload(upload(part.uploadId()));
        parts
            .get(part.uploadId())
            .put(part.partNumber(), new Blob(part.finish(payload.result()), bytes));
      }
      return part.answer();
    }
    call.readBody(body);
    return call instanceof OtherCall other ? serveBucket(other) : serveObject(call);
  }

  private synchronized Answer serveObject(S3Call call) throws IOException {
    requireBucket(call);
    if (call instanceof ReadCall read) {
      Blob object = get(read.address());
      return read.answer(object.value(), object::open);
    } else if (call instanceof CopyCall copy) {
      Blob source = get(copy.source());
      var payload = copy.open(source.value(), source::open);
      byte[] bytes = payload.readAllBytes();
      objects.put(copy.address(), new Blob(copy.finish(payload.result(), this::find), bytes));
      return copy.answer();
    } else if (call instanceof DeleteCall delete) {
      return delete.remove(this::find, objects::remove);
    } else if (call instanceof CreateUploadCall create) {
      StoredUpload upload = create.finish(UUID.randomUUID().toString());
      uploads.put(upload.id(), upload);
      parts.put(upload.id(), new HashMap<>());
      return create.answer();
    } else if (call instanceof PartCopyCall copy) {
      Blob source = get(copy.source());
      var payload = copy.open(upload(copy.uploadId()), source.value(), source::open);
      byte[] bytes = payload.readAllBytes();
      parts
          .get(copy.uploadId())
          .put(copy.partNumber(), new Blob(copy.finish(payload.result()), bytes));
      return copy.answer();
    } else if (call instanceof ListPartsCall list) {
      return list.answer(upload(list.uploadId()), partValues(list.uploadId()));
    } else if (call instanceof CompleteUploadCall complete) {
      return complete(complete, complete.uploadId());
    } else if (call instanceof AbortUploadCall abort) {
      return abort.remove(upload(abort.uploadId()), this::endUpload);
    }
    throw call.notImplemented();
  }

  private Answer complete(CompleteUploadCall call, String id) throws IOException {
    if (call.prepare(upload(id), partValues(id), this::find)) {
      var payload =
          call.open(number -> new ByteArrayInputStream(parts.get(id).get(number).bytes()));
      byte[] bytes = payload.readAllBytes();
      objects.put(call.address(), new Blob(call.finish(payload.result(), this::find), bytes));
      endUpload(id);
    }
    return call.answer();
  }

  private synchronized Answer serveBucket(OtherCall call) throws IOException {
    String name = call.name().orElseThrow(call::notImplemented);
    if (name.equals("CreateBucket")) {
      buckets.add(call.bucket().orElseThrow());
      return call.answer(200);
    } else if (name.equals("DeleteBucket")) {
      String bucket = requireBucket(call);
      if (objects.keySet().stream().anyMatch(address -> address.bucket().equals(bucket))) {
        throw new RequestRefusedException(S3Error.of(409, "BucketNotEmpty", "It has objects."));
      }
      buckets.remove(bucket);
      return call.answer(204);
    }
    throw call.notImplemented();
  }

  private String requireBucket(S3Call call) throws IOException {
    return call.bucket().filter(buckets::contains).orElseThrow(call::noSuchBucket);
  }

  private Blob get(Address address) throws IOException {
    return Optional.ofNullable(objects.get(address)).orElseThrow(address::noSuchKey);
  }

  private Optional<StoredObject> find(Address address) {
    return Optional.ofNullable(objects.get(address)).map(Blob::value);
  }

  private synchronized Optional<StoredUpload> upload(String id) {
    return Optional.ofNullable(uploads.get(id));
  }

  private Map<Integer, StoredObject> partValues(String id) {
    Map<Integer, StoredObject> values = new HashMap<>();
    parts.getOrDefault(id, Map.of()).forEach((number, part) -> values.put(number, part.value()));
    return values;
  }

  private void endUpload(String id) {
    parts.remove(id);
    uploads.remove(id);
  }
}

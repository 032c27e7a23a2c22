package io.s3integrity.testkit.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;

/** A new bucket. Closing it deletes it and all that was put in it, and so does the JVM's end. */
public final class Bucket implements AutoCloseable {
  public final Client client;
  public final Server server;
  public final String name = "s3-contract-" + UUID.randomUUID();

  /** The target of a request to the bucket itself. */
  public final String path;

  private final String keyPrefix;
  private final boolean isInHost;
  private final Consumer<String> warnings;
  private final Thread hook = new Thread(this::deleteAtExit);

  /** Held during a request, so that what the request creates is there when deleting begins. */
  private final ReentrantLock sending = new ReentrantLock();

  private final Deque<String> toDelete = new ConcurrentLinkedDeque<>();
  private final Deque<String> completedUploads = new ConcurrentLinkedDeque<>();
  private volatile boolean mayExist = true;
  private volatile boolean closed;
  private int keys;

  private Bucket(Client client, Optional<String> domain, Consumer<String> warnings) {
    this.client = client;
    this.warnings = warnings;
    isInHost = domain.isPresent();
    server = domain.map(each -> client.server.withHost(name + "." + each)).orElse(client.server);
    path = isInHost ? "/" : "/" + name;
    // A server that ignores the host would take a key for a bucket, which must be nobody else's.
    keyPrefix = isInHost ? "/" + name + "-" : path + "/";
  }

  /**
   * The warnings are told if the bucket has to be left behind. With a domain, requests name the
   * bucket in their host.
   */
  public static Bucket create(Client client, Optional<String> domain, Consumer<String> warnings)
      throws IOException {
    var bucket = new Bucket(client, domain, warnings);
    Runtime.getRuntime().addShutdownHook(bucket.hook);
    try {
      bucket.requireCreated();
      return bucket;
    } catch (IOException | RuntimeException e) {
      bucket.close();
      throw e;
    }
  }

  private void requireCreated() throws IOException {
    ServerResponse answer;
    try {
      answer = send(creation());
    } catch (NoAnswerException e) {
      mayExist = e.kind == NoAnswerException.Kind.SILENT;
      throw new IOException(
          (e.kind == NoAnswerException.Kind.UNREACHABLE ? "cannot reach " : "no answer from ")
              + server
              + ": "
              + e.getMessage(),
          e);
    }
    if (!answer.isSuccess()) {
      mayExist = false;
      boolean denied = answer.status == 401 || answer.status == 403;
      throw new IOException(
          server
              + (denied ? " refuses these credentials" : " creates no bucket")
              + ": CreateBucket got "
              + answer
              + (isInHost ? ". Does it take the bucket from the host " + server.host + "?" : ""));
    }
  }

  public Request creation() {
    String location =
        "<CreateBucketConfiguration><LocationConstraint>"
            + server.region
            + "</LocationConstraint></CreateBucketConfiguration>";
    return request("PUT", path, Map.of(), server.region.equals("us-east-1") ? "" : location);
  }

  public Request request(String method, String target, Map<String, String> headers, String body) {
    return RequestWriter.plain(server, method, target, headers, body.getBytes(UTF_8));
  }

  public Request deletion(String target) {
    return request("DELETE", target, Map.of(), "");
  }

  /** Returns the path of a key that no other try has used. */
  public String newKey() {
    String key = keyPrefix + "key-" + ++keys;
    toDelete.push(key);
    return key;
  }

  /** Returns the path of a key for uploads that nothing reads, so that one deletion serves all. */
  public String scratchKey() {
    String key = keyPrefix + "scratch";
    if (!toDelete.contains(key)) {
      toDelete.push(key);
    }
    return key;
  }

  /** Returns the key that this path names. */
  public String keyOf(String keyPath) {
    return keyPath.substring(keyPath.lastIndexOf('/') + 1);
  }

  /** Returns the target of the multipart upload that this answer has begun. */
  public static Optional<String> uploadTarget(String key, ServerResponse created) {
    return created.xml().value("UploadId").map(id -> key + "?uploadId=" + RequestSigner.escape(id));
  }

  public ServerResponse send(Request request) throws NoAnswerException {
    return whileOpen(
        () -> {
          ServerResponse answer = client.send(request);
          if (request.target().endsWith("?uploads")) {
            uploadTarget(request.target().replace("?uploads", ""), answer)
                .ifPresent(toDelete::push);
          }
          return answer;
        });
  }

  public Optional<ServerResponse> sendHalf(Request request) throws NoAnswerException {
    return whileOpen(() -> client.sendHalf(request));
  }

  public List<ServerResponse> race(List<Request> requests) throws NoAnswerException {
    return whileOpen(() -> client.race(requests));
  }

  private <T> T whileOpen(Client.Sending<T> step) throws NoAnswerException {
    sending.lock();
    try {
      if (closed) {
        throw new CancellationException("Interrupted");
      }
      return step.run();
    } finally {
      sending.unlock();
    }
  }

  /** Says that a multipart upload has become an object, and so should need no abort. */
  public void completed(String uploadTarget) {
    completedUploads.push(uploadTarget);
    toDelete.remove(uploadTarget);
  }

  /** Deletes the keys, and aborts the multipart uploads. */
  public void empty() throws NoAnswerException {
    for (String target = toDelete.peek(); target != null; target = toDelete.peek()) {
      send(deletion(target));
      toDelete.remove(target);
    }
  }

  /** Tells whether the server answers, which after a stall it may not. */
  public boolean isServed() {
    return client.recovers(request("GET", keyPrefix + "absent", Map.of(), ""));
  }

  @Override
  public void close() {
    boolean interrupted = Thread.interrupted();
    delete().ifPresent(warnings);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException ignored) {
      // The JVM is ending, and the hook finds nothing left to do.
    }
  }

  private void deleteAtExit() {
    delete().ifPresent(System.err::println);
  }

  /** Returns a warning if the bucket is left behind. */
  private synchronized Optional<String> delete() {
    closed = true;
    awaitRequest();
    if (!mayExist) {
      return Optional.empty();
    }
    mayExist = false;
    return whyNotDeleted().map(why -> "The bucket " + name + " may be left behind: " + why);
  }

  private Optional<String> whyNotDeleted() {
    if (!isServed()) {
      return Optional.of("the server does not answer");
    }
    try {
      for (String target : toDelete) {
        client.send(deletion(target));
      }
      ServerResponse answer = client.send(deletion(path));
      if (!answer.isSuccess() && !completedUploads.isEmpty()) {
        // A server may keep an upload after its Complete, and count that against the bucket.
        for (String target : completedUploads) {
          client.send(deletion(target));
        }
        answer = client.send(deletion(path));
      }
      return answer.isSuccess() || answer.status == 404
          ? Optional.empty()
          : Optional.of("DeleteBucket got " + answer);
    } catch (NoAnswerException e) {
      return Optional.of("a DELETE got no answer: " + e.getMessage());
    }
  }

  private void awaitRequest() {
    try {
      if (sending.tryLock(SocketExchange.MAX_WAIT_AFTER_INTERRUPT.toMillis(), MILLISECONDS)) {
        sending.unlock();
      } else {
        client.stall(new NoAnswerException(NoAnswerException.Kind.SILENT, "interrupted", null));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}

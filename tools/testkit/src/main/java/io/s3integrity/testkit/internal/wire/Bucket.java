package io.s3integrity.testkit.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.util.Deque;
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
  public final String path = "/s3-contract-" + UUID.randomUUID();
  private final Consumer<String> warnings;
  private final Thread hook = new Thread(this::deleteAtExit);

  /** Held during a request, so that what the request creates is there when deleting begins. */
  private final ReentrantLock sending = new ReentrantLock();

  private final Deque<String> toDelete = new ConcurrentLinkedDeque<>();
  private volatile boolean mayExist = true;
  private volatile boolean closed;
  private int keys;

  private Bucket(Client client, Consumer<String> warnings) {
    this.client = client;
    this.warnings = warnings;
    server = client.server;
  }

  /** The warnings are told if the bucket has to be left behind. */
  public static Bucket create(Client client, Consumer<String> warnings) throws IOException {
    var bucket = new Bucket(client, warnings);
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
    Answer answer;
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
              + answer);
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
    String key = path + "/key-" + ++keys;
    toDelete.push(key);
    return key;
  }

  /** Returns the path of a key for uploads that nothing reads, so that one deletion serves all. */
  public String scratchKey() {
    String key = path + "/scratch";
    if (!toDelete.contains(key)) {
      toDelete.push(key);
    }
    return key;
  }

  /** Returns the target of the multipart upload that this answer has begun. */
  public static Optional<String> uploadTarget(String key, Answer created) {
    return created.element("UploadId").map(id -> key + "?uploadId=" + Signer.escape(id));
  }

  public Answer send(Request request) throws NoAnswerException {
    sending.lock();
    try {
      if (closed) {
        throw new CancellationException("Interrupted");
      }
      Answer answer = client.send(request);
      if (request.target().endsWith("?uploads")) {
        uploadTarget(request.target().replace("?uploads", ""), answer).ifPresent(toDelete::push);
      }
      return answer;
    } finally {
      sending.unlock();
    }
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
    return client.recovers(path + "/absent");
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
    return whyNotDeleted()
        .map(why -> "The bucket " + path.substring(1) + " may be left behind: " + why);
  }

  private Optional<String> whyNotDeleted() {
    if (!isServed()) {
      return Optional.of("the server does not answer");
    }
    try {
      for (String target : toDelete) {
        client.send(deletion(target));
      }
      Answer answer = client.send(deletion(path));
      return answer.isSuccess() || answer.status == 404
          ? Optional.empty()
          : Optional.of("DeleteBucket got " + answer);
    } catch (NoAnswerException e) {
      return Optional.of("a DELETE got no answer: " + e.getMessage());
    }
  }

  private void awaitRequest() {
    try {
      if (sending.tryLock(Exchange.MAX_WAIT_AFTER_INTERRUPT.toMillis(), MILLISECONDS)) {
        sending.unlock();
      } else {
        client.stall(new NoAnswerException(NoAnswerException.Kind.SILENT, "interrupted", null));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}

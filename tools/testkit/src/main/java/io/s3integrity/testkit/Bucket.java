package io.s3integrity.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.commons.codec.digest.DigestUtils;

/** A bucket that exists for one test. Closing it deletes it and all that was put in it. */
final class Bucket implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(60);
  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .connectTimeout(TIMEOUT)
          .build();

  final Endpoint endpoint;
  private final String path = "/s3-contract-" + UUID.randomUUID();
  private final Deque<String> toDelete = new ArrayDeque<>();
  private final List<SignedRequest> history = new ArrayList<>();
  private int keys;

  private Bucket(Endpoint endpoint) {
    this.endpoint = endpoint;
  }

  static Bucket create(Endpoint endpoint) {
    var bucket = new Bucket(endpoint);
    String location =
        "<CreateBucketConfiguration><LocationConstraint>"
            + endpoint.region
            + "</LocationConstraint></CreateBucketConfiguration>";
    bucket
        .call("PUT", bucket.path, Map.of(), endpoint.region.equals("us-east-1") ? "" : location)
        .requireSuccess("CreateBucket");

    return bucket;
  }

  /** Starts a new try, and returns the path of a key that no other has used. */
  String newKey() {
    history.subList(1, history.size()).clear();
    toDelete.push(path + "/key-" + ++keys);
    return toDelete.element();
  }

  void abortOnClose(String uploadTarget) {
    toDelete.push(uploadTarget);
  }

  /** Returns the creation of the bucket, and the requests of the latest try. */
  List<SignedRequest> history() {
    return List.copyOf(history);
  }

  Answer call(String method, String target, Map<String, String> headers, String body) {
    Map<String, String> all = new HashMap<>(headers);
    all.put("x-amz-content-sha256", DigestUtils.sha256Hex(body));
    return send(
        new SignedRequest(
            method,
            target,
            new Signer(endpoint, Instant.now(), false).authorize(method, target, all),
            body.getBytes(UTF_8)));
  }

  Answer send(SignedRequest request) {
    history.add(request);
    HttpRequest.Builder http =
        HttpRequest.newBuilder(URI.create(endpoint.origin + request.target()))
            .method(request.method(), HttpRequest.BodyPublishers.ofByteArray(request.body()));
    request
        .headers()
        .forEach(
            (name, value) -> {
              if (!name.equals("host") && !name.equals("content-length")) {
                http.header(name, value);
              }
            });
    try {
      return new Answer(sendWithOneRetry(http.build()));
    } catch (ExecutionException | TimeoutException e) {
      throw new AssertionError(
          "no whole answer from "
              + endpoint
              + " to "
              + request.method()
              + " "
              + request.target()
              + ": "
              + e,
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted", e);
    }
  }

  /** A server may close a connection after a refusal just as the client takes it up again. */
  private static HttpResponse<byte[]> sendWithOneRetry(HttpRequest request)
      throws ExecutionException, InterruptedException, TimeoutException {
    try {
      return sendOnce(request);
    } catch (ExecutionException e) {
      return sendOnce(request);
    }
  }

  /** The client's own timeout ends with the response's head, and a body can stall too. */
  private static HttpResponse<byte[]> sendOnce(HttpRequest request)
      throws ExecutionException, InterruptedException, TimeoutException {
    Future<HttpResponse<byte[]>> response =
        HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofByteArray());
    try {
      return response.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
    } finally {
      response.cancel(true);
    }
  }

  @Override
  public void close() {
    while (!toDelete.isEmpty()) {
      call("DELETE", toDelete.pop(), Map.of(), "");
    }
    call("DELETE", path, Map.of(), "").requireSuccess("DeleteBucket of " + path);
  }
}

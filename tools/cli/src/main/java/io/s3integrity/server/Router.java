package io.s3integrity.server;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadPolicy;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Tells which operation a request is. */
final class Router {
  /** Any other parameter names a subresource, which must not be mistaken for the object. */
  private static final Pattern OPTION =
      Pattern.compile(
          "(?i)x-amz-.*|x-id|AWSAccessKeyId|Signature|Expires|versionId|partNumber|prefix|delimiter|list-type|encoding-type|fetch-owner|start-after|continuation-token|max-.*|.*marker");

  /** Ignoring one of these would promise the client something that does not happen. */
  private static final Pattern UNSUPPORTED_HEADER =
      Pattern.compile(
          "(?i)x-amz-(server-side-encryption.*|object-lock-.*|tagging|write-offset-bytes)");

  private static final int MAX_DELETE_XML = 2 << 20;
  private static final int MAX_COMPLETE_XML = 8 << 20;

  private final Store store;
  private final UploadPolicy policy;
  private final Buckets buckets;
  private final ObjectReads reads;
  private final ObjectWrites writes;
  private final Multipart multipart;

  Router(Store store, UploadPolicy policy) {
    this.store = store;
    this.policy = policy;
    buckets = new Buckets(store);
    reads = new ObjectReads(store);
    writes = new ObjectWrites(store);
    multipart = new Multipart(store);
  }

  /** Runs on the event loop, so it reads no file. */
  Optional<UploadPolicy> policyFor(ChannelHandlerContext ctx, HttpRequest head) {
    try {
      Request request = Request.parse(head);
      return Optional.of(
          switch (name(request)) {
            case "PUT bucket" -> policy.withOperation(Operation.OTHER);
            case "PUT object?uploadId" -> store.uploads().find(request).rules().partPolicy(policy);
            default -> policy;
          });
    } catch (Refusal refusedAgainInRoute) {
      return Optional.of(policy);
    }
  }

  Action route(Request request) throws IOException {
    requireSupported(request);
    String name = name(request);
    if (!name.endsWith(" service") && !name.equals("PUT bucket")) {
      store.requireBucket(request.address().bucket());
    }
    return switch (name) {
      case "GET service" -> verified -> buckets.list();
      case "PUT bucket" -> verified -> buckets.create(request);
      case "HEAD bucket" -> verified -> Reply.ok(Map.of("x-amz-bucket-region", "us-east-1"));
      case "GET bucket?location" -> verified -> Reply.xml(new Xml("LocationConstraint"));
      case "DELETE bucket" -> verified -> buckets.delete(request);
      case "GET bucket" -> verified -> new Listing(store, request).objects();
      case "GET bucket?versions" -> verified -> new Listing(store, request).versions();
      case "POST bucket?delete" ->
          Action.collectingXml(MAX_DELETE_XML, xml -> writes.deleteMany(request, xml));
      case "PUT object" -> writes.put(request);
      case "COPY object" -> verified -> writes.copy(request);
      case "DELETE object" -> verified -> writes.delete(request);
      case "GET object", "HEAD object" -> verified -> reads.get(request);
      case "GET object?attributes" -> verified -> reads.attributes(request);
      case "POST object?uploads" -> verified -> multipart.create(request);
      case "PUT object?uploadId" -> multipart.putPart(request);
      case "COPY object?uploadId" -> verified -> multipart.copyPart(request);
      case "GET object?uploadId" -> verified -> multipart.listParts(request);
      case "POST object?uploadId" ->
          Action.collectingXml(MAX_COMPLETE_XML, xml -> multipart.complete(request, xml));
      case "DELETE object?uploadId" -> verified -> multipart.abort(request);
      default -> throw Refusal.notImplemented(name);
    };
  }

  /** Returns the method, what the path names, and any subresources. */
  private static String name(Request request) {
    String method = request.head().method().name();
    Address address = request.address();
    String target =
        !address.key().isEmpty() ? "object" : address.bucket().isEmpty() ? "service" : "bucket";
    boolean copies = method.equals("PUT") && request.header(CopySource.HEADER).isPresent();
    return request.query().keySet().stream()
        .filter(parameter -> !OPTION.matcher(parameter).matches())
        .map(subresource -> "?" + subresource)
        .collect(Collectors.joining("", (copies ? "COPY" : method) + " " + target, ""));
  }

  private static void requireSupported(Request request) throws Refusal {
    for (String header : request.head().headers().names()) {
      if (UNSUPPORTED_HEADER.matcher(header).matches()) {
        throw Refusal.notImplemented(header);
      }
    }
    // Presigners move headers into the query. A copy taken for an empty upload would destroy its
    // target.
    for (String parameter : request.query().keySet()) {
      if (UNSUPPORTED_HEADER.matcher(parameter).matches()
          || parameter.equalsIgnoreCase(CopySource.HEADER)) {
        throw Refusal.notImplemented(parameter + " in the query");
      }
    }
    String version = request.parameter("versionId").orElse("null");
    if (!version.equals("null")) {
      throw Refusal.invalidArgument("versionId", version);
    }
    HttpMethod method = request.head().method();
    if (method.name().equals("COPY")) {
      throw Refusal.notImplemented("the method COPY");
    }
    if (method.equals(HttpMethod.PUT)
        && request.parameter("partNumber").isPresent()
        && request.parameter("uploadId").isEmpty()) {
      throw Refusal.badRequest("InvalidArgument", "A part needs an uploadId");
    }
  }
}

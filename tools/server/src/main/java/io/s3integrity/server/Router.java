package io.s3integrity.server;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadPolicy;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.regex.Pattern;

/** Chooses what to do with a request, by the name that the library gives its call. */
final class Router {
  /** Ignoring one of these would promise the client something that does not happen. */
  private static final Pattern UNSUPPORTED_HEADER =
      Pattern.compile(
          "(?i)x-amz-(server-side-encryption.*|object-lock-.*|tagging|write-offset-bytes)|response-.*");

  private static final int MAX_DELETE_XML = 2 << 20;
  private static final int MAX_COMPLETE_XML = 8 << 20;

  /** The bytes of XML that all requests together may hold. The longest document always fits. */
  private final Semaphore xmlMemory =
      new Semaphore(
          (int)
              Math.max(MAX_COMPLETE_XML, Math.min(Runtime.getRuntime().maxMemory() / 8, 1 << 30)));

  private final Store store;
  private final UploadPolicy policy;
  private final Buckets buckets;
  private final ObjectReads reads;
  private final ObjectWrites writes;
  private final Deletes deletes;
  private final Multipart multipart;

  Router(Store store, UploadPolicy policy) {
    this.store = store;
    this.policy = policy;
    buckets = new Buckets(store);
    reads = new ObjectReads(store);
    writes = new ObjectWrites(store, policy.profile());
    deletes = new Deletes(store, policy.profile());
    multipart = new Multipart(store);
  }

  /** Runs on the event loop, so it reads no file. */
  Optional<UploadPolicy> policyFor(ChannelHandlerContext ctx, HttpRequest head) {
    try {
      Request request = Request.parse(head);
      return Optional.of(
          switch (name(request)) {
            case "CreateBucket" -> policy.withOperation(Operation.OTHER);
            case "UploadPart" -> store.uploads().find(request).rules().partPolicy(policy);
            default -> policy;
          });
    } catch (IntegrityException refusedAgainInRoute) {
      return Optional.of(policy);
    }
  }

  Action route(Request request) throws IOException {
    requireSupported(request);
    String name = name(request);
    if (!name.equals("ListBuckets") && !name.equals("CreateBucket")) {
      store.requireBucket(request.address().bucket());
    }
    return switch (name) {
      case "ListBuckets" -> verified -> buckets.list();
      case "CreateBucket" -> verified -> buckets.create(request);
      case "HeadBucket" -> verified -> Reply.ok(Map.of("x-amz-bucket-region", "us-east-1"));
      case "GetBucketLocation" -> verified -> Reply.xml(new Xml("LocationConstraint"));
      case "DeleteBucket" -> verified -> buckets.delete(request);
      case "ListObjects", "ListObjectsV2" -> verified -> new Listing(store, request).objects();
      case "ListObjectVersions" -> verified -> new Listing(store, request).versions();
      case "ListMultipartUploads" -> verified -> new UploadListing(store, request).reply();
      case "DeleteObjects" ->
          new XmlBody(xmlMemory, MAX_DELETE_XML, xml -> deletes.many(request, xml));
      case "PutObject" -> writes.put(request);
      case "CopyObject" -> verified -> writes.copy(request);
      case "DeleteObject" -> verified -> deletes.one(request);
      case "GetObject", "HeadObject" -> verified -> reads.get(request);
      case "GetObjectAttributes" -> verified -> reads.attributes(request);
      case "CreateMultipartUpload" -> verified -> multipart.create(request);
      case "UploadPart" -> multipart.putPart(request);
      case "UploadPartCopy" -> verified -> multipart.copyPart(request);
      case "ListParts" -> verified -> multipart.listParts(request);
      case "CompleteMultipartUpload" ->
          new XmlBody(xmlMemory, MAX_COMPLETE_XML, xml -> multipart.complete(request, xml));
      case "AbortMultipartUpload" -> verified -> multipart.abort(request);
      default -> throw Refusals.notImplemented(name);
    };
  }

  private static String name(Request request) throws RequestRefusedException {
    HttpRequest head = request.head();
    Optional<String> name = Operation.callName(head.method().name(), head.uri(), request.headers());
    if (name.isPresent()) {
      return name.get();
    }
    throw request.parameter("partNumber").isPresent() != request.parameter("uploadId").isPresent()
            && head.method().equals(HttpMethod.PUT)
        ? Refusals.badRequest("InvalidArgument", "A part needs an uploadId and a partNumber")
        : Refusals.notImplemented("this request");
  }

  private static void requireSupported(Request request) throws RequestRefusedException {
    for (String header : request.head().headers().names()) {
      if (UNSUPPORTED_HEADER.matcher(header).matches()) {
        throw Refusals.notImplemented(header);
      }
    }
    // Presigners move these headers into the query too.
    for (String parameter : request.query().keySet()) {
      if (UNSUPPORTED_HEADER.matcher(parameter).matches()) {
        throw Refusals.notImplemented(parameter + " in the query");
      }
    }
    Refusals.requireNullVersion("versionId", request.parameter("versionId"));
  }
}

package io.s3integrity.server;

import io.s3integrity.call.AbortUploadCall;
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
import io.s3integrity.call.StoredUpload;
import io.s3integrity.error.IntegrityException;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.regex.Pattern;

/** Chooses what to do with a call, by its kind or else by its name. */
final class Router {
  /** Ignoring one of these would promise the client something that does not happen. */
  private static final Pattern UNSUPPORTED =
      Pattern.compile("(?i)x-amz-(server-side-encryption.*|object-lock-.*|tagging)");

  private static final int MAX_COMPLETE_XML = 8 << 20;
  private static final int MAX_OTHER_XML = 2 << 20;

  /** The bytes of XML that all requests together may hold. The longest document always fits. */
  private final Semaphore xmlMemory =
      new Semaphore(
          (int)
              Math.max(MAX_COMPLETE_XML, Math.min(Runtime.getRuntime().maxMemory() / 8, 1 << 30)));

  private final Store store;
  private final Buckets buckets;
  private final ObjectCalls objects;
  private final MultipartCalls multipart;

  Router(Store store) {
    this.store = store;
    buckets = new Buckets(store);
    objects = new ObjectCalls(store);
    multipart = new MultipartCalls(store, store.uploads());
  }

  /** Runs on the event loop, so it leaves it to another thread to look for a missing bucket. */
  CompletionStage<Optional<StoredUpload>> findUpload(PartCall part) {
    Optional<StoredUpload> upload = store.uploads().find(part.uploadId());
    if (upload.isPresent()) {
      return CompletableFuture.completedFuture(upload);
    }
    return CompletableFuture.supplyAsync(() -> store.hasBucket(part.address().bucket()))
        .thenCompose(
            exists ->
                exists
                    ? CompletableFuture.completedFuture(upload)
                    : CompletableFuture.failedFuture(part.noSuchBucket()));
  }

  RequestAction route(S3Call call) throws IOException {
    requireSupported(call.headers());
    requireSupported(call.parameters());
    String name = call.name().orElseThrow(call::notImplemented);
    if (call.bucket().isPresent() && !name.equals("CreateBucket")) {
      store.requireBucket(call.bucket().get());
    }
    if (call instanceof PutCall put) {
      return objects.put(put);
    }
    if (call instanceof PartCall part) {
      return multipart.putPart(part);
    }
    int maxLength = call instanceof CompleteUploadCall ? MAX_COMPLETE_XML : MAX_OTHER_XML;
    return new SmallBody(call, xmlMemory, maxLength, work(call, name));
  }

  private SmallBody.Then work(S3Call call, String name) throws IntegrityException {
    if (call instanceof ReadCall read) {
      return () -> objects.read(read);
    } else if (call instanceof CopyCall copy) {
      return () -> objects.copy(copy);
    } else if (call instanceof DeleteCall delete) {
      return () -> objects.delete(delete);
    } else if (call instanceof CreateUploadCall create) {
      return () -> multipart.create(create);
    } else if (call instanceof PartCopyCall copy) {
      return () -> multipart.copyPart(copy);
    } else if (call instanceof ListPartsCall list) {
      return () -> multipart.listParts(list);
    } else if (call instanceof CompleteUploadCall complete) {
      return () -> multipart.complete(complete);
    } else if (call instanceof AbortUploadCall abort) {
      return () -> multipart.abort(abort);
    }
    var other = (OtherCall) call;
    return switch (name) {
      case "ListBuckets" -> () -> buckets.list(other);
      case "CreateBucket" -> () -> buckets.create(other);
      case "HeadBucket" -> () -> other.answer(200).with("x-amz-bucket-region", "us-east-1");
      case "GetBucketLocation" -> () -> new ListingXml("LocationConstraint").answer(other);
      case "DeleteBucket" -> () -> buckets.delete(other);
      case "ListObjects", "ListObjectsV2" ->
          () -> new ObjectListing(store, other).objects().answer(other);
      case "ListObjectVersions" -> () -> new ObjectListing(store, other).versions().answer(other);
      case "ListMultipartUploads" -> () -> new UploadListing(store, other).page().answer(other);
      default -> throw call.notImplemented();
    };
  }

  /** Presigners move these headers into the query too. An empty one asks for nothing. */
  private static void requireSupported(Map<String, String> fields) throws IntegrityException {
    for (Map.Entry<String, String> field : fields.entrySet()) {
      if (!field.getValue().isEmpty() && UNSUPPORTED.matcher(field.getKey()).matches()) {
        throw ServerErrors.notImplemented(field.getKey());
      }
    }
  }
}

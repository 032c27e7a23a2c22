package io.s3integrity.server;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.object.CopyRules;
import io.s3integrity.object.DeleteRequest;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.object.Preconditions;
import io.s3integrity.object.XmlValues;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Map;

/** PutObject, CopyObject, DeleteObject and DeleteObjects. */
record ObjectWrites(Store store) {
  Action put(Request request) throws IOException {
    Store.Condition condition = current -> Preconditions.checkPut(request.headers(), current);
    store.check(request, condition);
    Map<String, String> metadata = request.metadata();
    return Action.staging(
        store.stage(),
        (file, verified) -> {
          var record = IntegrityRecord.of(verified.request(), verified.payload());
          store.commit(request, condition, file, Entry.now(request, metadata, record));
          return Reply.ok(verified.responseHeaders());
        });
  }

  Reply copy(Request request) throws IOException {
    Store.Condition condition = current -> Preconditions.checkWrite(request.headers(), current);
    store.check(request, condition);
    try (StoredFile source = CopySource.open(store, request);
        StagedFile file = store.stage()) {
      Entry original = source.entry();
      Map<String, String> metadata = copiedMetadata(request, original);
      ChecksumAlgorithm algorithm = CopyRules.algorithm(request.headers(), original.record());
      VerifiedPayload payload =
          file.copyFrom(
              source.content(), CopyRules.expectations(request.headers(), original.record()));
      var record = IntegrityRecord.of(payload.etag(), payload.size(), payload.checksum(algorithm));
      Entry copy = Entry.now(request, metadata, record);
      store.commit(request, condition, file, copy);
      return Reply.xml(
          new Xml("CopyObjectResult")
              .add("LastModified", Dates.xml(copy.modified()))
              .add(XmlValues.result(record)));
    }
  }

  Reply delete(Request request) throws IOException {
    synchronized (store) {
      store.check(request, current -> Preconditions.checkWrite(request.headers(), current));
      store.delete(request.address());
    }
    return Reply.noContent();
  }

  Reply deleteMany(Request request, InputStream body) throws IOException {
    DeleteRequest list = DeleteRequest.parse(body);
    for (DeleteRequest.Target object : list.objects()) {
      requireSupported(object);
    }
    var xml = new Xml("DeleteResult");
    for (DeleteRequest.Target object : list.objects()) {
      store.delete(new Address(request.address().bucket(), object.key()));
      if (!list.quiet()) {
        xml.open("Deleted").add("Key", object.key()).close();
      }
    }
    return Reply.xml(xml);
  }

  private static void requireSupported(DeleteRequest.Target object) throws RequestRefusedException {
    if (!object.conditions().isEmpty()) {
      throw Refusals.notImplemented("conditions in DeleteObjects");
    }
    String version = object.versionId().orElse("null");
    if (!version.equals("null")) {
      throw Refusals.invalidArgument("VersionId", version);
    }
  }

  private static Map<String, String> copiedMetadata(Request request, Entry source)
      throws RequestRefusedException {
    String directive = request.header("x-amz-metadata-directive").orElse("COPY");
    return switch (directive.toUpperCase(Locale.ROOT)) {
      case "COPY" -> source.metadata();
      case "REPLACE" -> request.metadata();
      default -> throw Refusals.invalidArgument("x-amz-metadata-directive", directive);
    };
  }
}

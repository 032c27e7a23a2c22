package io.s3integrity.server;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.http.Profile;
import io.s3integrity.object.CopyRules;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.object.WriteConditions;
import io.s3integrity.object.XmlValues;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;

/** PutObject and CopyObject. */
record ObjectWrites(Store store, Profile profile) {
  private static final String DIRECTIVE = "x-amz-metadata-directive";

  Action put(Request request) throws IOException {
    var conditions = WriteConditions.ofPut(request.headers(), profile);
    store.check(request.address(), conditions);
    return Action.staging(
        store.stage(),
        (file, verified) -> {
          var record = IntegrityRecord.of(verified.request(), verified.payload());
          store.commit(conditions, file, Entry.now(request, request.metadata(), record));
          return Reply.ok(verified.responseHeaders());
        });
  }

  Reply copy(Request request) throws IOException {
    var conditions = WriteConditions.ofCopy(request.headers(), profile);
    store.check(request.address(), conditions);
    try (StoredFile source = CopySource.open(store, request);
        StagedFile file = store.stage()) {
      Entry original = source.entry();
      Map<String, String> metadata =
          replacesMetadata(request) ? request.metadata() : original.metadata();
      ChecksumAlgorithm algorithm = CopyRules.algorithm(request.headers(), original.record());
      if (original.address().equals(request.address()) && !changes(request, original, algorithm)) {
        throw Refusals.badRequest(
            "InvalidRequest",
            "This copy request is illegal because it is trying to copy an object to itself without changing the object's metadata, storage class, website redirect location or encryption attributes.");
      }
      VerifiedPayload payload =
          file.copyFrom(
              source, source.all(), CopyRules.expectations(request.headers(), original.record()));
      var record = IntegrityRecord.of(payload.etag(), payload.size(), payload.checksum(algorithm));
      Entry copy = Entry.now(request, metadata, record);
      store.commit(conditions, file, copy);
      return Reply.xml(
          new Xml("CopyObjectResult")
              .add("LastModified", Dates.xml(copy.modified()))
              .add(XmlValues.result(record)));
    }
  }

  private static boolean changes(Request request, Entry original, ChecksumAlgorithm algorithm)
      throws RequestRefusedException {
    boolean asksForNewChecksum =
        request.header("x-amz-checksum-algorithm").isPresent()
            && original.record().checksum().stream()
                .noneMatch(
                    old -> old.algorithm() == algorithm && old.type() == ChecksumType.FULL_OBJECT);
    return asksForNewChecksum
        || replacesMetadata(request)
        || request.header("x-amz-storage-class").isPresent()
        || request.header("x-amz-website-redirect-location").isPresent();
  }

  private static boolean replacesMetadata(Request request) throws RequestRefusedException {
    String directive = request.header(DIRECTIVE).orElse("COPY");
    return switch (directive.toUpperCase(Locale.ROOT)) {
      case "COPY" -> false;
      case "REPLACE" -> true;
      default -> throw Refusals.invalidArgument(DIRECTIVE, directive);
    };
  }
}

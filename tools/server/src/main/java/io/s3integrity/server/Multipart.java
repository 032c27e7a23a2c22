package io.s3integrity.server;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.multipart.CompleteRequest;
import io.s3integrity.multipart.MultipartUpload;
import io.s3integrity.object.ByteRange;
import io.s3integrity.object.CopyRules;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.object.Preconditions;
import io.s3integrity.object.WriteConditions;
import io.s3integrity.object.XmlValues;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;

/** The operations of a multipart upload. */
record Multipart(Store store) {
  Reply create(Request request) throws IOException {
    MultipartUpload rules = MultipartUpload.parse(request.headers());
    Upload upload = store.uploads().create(request.address(), request.metadata(), rules);
    return Reply.xml(about(upload, "InitiateMultipartUploadResult").add("UploadId", upload.id()))
        .with(rules.responseHeaders());
  }

  Action putPart(Request request) throws IOException {
    int number = partNumber(request);
    Upload upload = store.uploads().find(request);
    return Action.staging(
        store.stage(),
        (file, verified) -> {
          IntegrityRecord part = upload.rules().part(verified.payload());
          store.uploads().commitPart(upload, number, file, Entry.now(request, Map.of(), part));
          return Reply.ok(verified.responseHeaders());
        });
  }

  Reply copyPart(Request request) throws IOException {
    int number = partNumber(request);
    Upload upload = store.uploads().find(request);
    try (StoredFile source = CopySource.open(store, request);
        StagedFile file = store.stage()) {
      ByteRange range = CopyRules.sourceRange(request.headers(), source.entry().record());
      Expectations ofPart = upload.rules().partCopyExpectations();
      ofPart.checkBounds(range.length());
      VerifiedPayload payload = file.copyFrom(source, range, ofPart);
      Entry part = Entry.now(request, Map.of(), upload.rules().part(payload));
      store.uploads().commitPart(upload, number, file, part);
      return Reply.xml(
          new Xml("CopyPartResult")
              .add("LastModified", Dates.xml(part.modified()))
              .add(upload.rules().xmlValues(part.record())));
    }
  }

  Reply listParts(Request request) throws IOException {
    Upload upload = store.uploads().find(request);
    int marker = request.count("part-number-marker").orElse(0);
    int max = request.pageSize("max-parts");
    SortedMap<Integer, Entry> rest = store.uploads().parts(upload).tailMap(marker, false);
    List<Map.Entry<Integer, Entry>> page = rest.entrySet().stream().limit(max).toList();
    Xml xml =
        about(upload, "ListPartsResult")
            .add("UploadId", upload.id())
            .add("StorageClass", "STANDARD")
            .add(upload.rules().xmlValues())
            .add("PartNumberMarker", marker)
            .add("NextPartNumberMarker", page.isEmpty() ? 0 : page.get(page.size() - 1).getKey())
            .add("MaxParts", max)
            .add("IsTruncated", max > 0 && rest.size() > max);
    for (Map.Entry<Integer, Entry> part : page) {
      xml.open("Part")
          .add("PartNumber", part.getKey())
          .add("LastModified", Dates.xml(part.getValue().modified()))
          .add(upload.rules().xmlValues(part.getValue().record()))
          .add("Size", part.getValue().record().size())
          .close();
    }
    return Reply.xml(xml);
  }

  Reply complete(Request request, InputStream body) throws IOException {
    String id = request.parameter("uploadId").orElseThrow();
    CompleteRequest list = CompleteRequest.parse(id, request.headers(), body);
    IntegrityRecord record;
    try {
      record = assemble(request, store.uploads().find(request), list);
    } catch (IntegrityException refusal) {
      // A client that missed the first answer asks again, and gets the same.
      Optional<Entry> earlier =
          store.find(request.address()).filter(object -> madeBy(id, list, object));
      if (earlier.isEmpty()) {
        throw refusal;
      }
      record = earlier.get().record();
    }
    return Reply.xml(
        new Xml("CompleteMultipartUploadResult")
            .add(
                "Location",
                "http://"
                    + request.header("host").orElse("127.0.0.1")
                    + request.head().uri().split("\\?", 2)[0])
            .add("Bucket", request.address().bucket())
            .add("Key", request.address().key())
            .add(XmlValues.result(record)));
  }

  private static boolean madeBy(String uploadId, CompleteRequest list, Entry object) {
    return object
        .origin()
        .filter(origin -> origin.uploadId().equals(uploadId))
        .map(
            origin ->
                origin.fingerprint().isPresent()
                    ? list.repeats(object.record(), origin.fingerprint().get())
                    : list.listsPartsOf(object.record()))
        .orElse(false);
  }

  Reply abort(Request request) throws IOException {
    Preconditions.checkAbort(request.headers());
    store.uploads().remove(store.uploads().find(request));
    return Reply.noContent();
  }

  private IntegrityRecord assemble(Request request, Upload upload, CompleteRequest list)
      throws IOException {
    // The lock keeps the parts as they were when the list was checked against them.
    synchronized (upload.lock()) {
      Map<Integer, IntegrityRecord> parts = new HashMap<>();
      store.uploads().parts(upload).forEach((number, part) -> parts.put(number, part.record()));
      IntegrityRecord record = upload.rules().complete(list, parts);
      try (StagedFile file = store.stage()) {
        for (int number : list.partNumbers()) {
          try (StoredFile part = store.uploads().openPart(upload, number)) {
            file.copyFrom(part, part.all(), Expectations.builder().withoutMd5().build());
          }
        }
        var origin = new Entry.Origin(upload.id(), Optional.of(list.fingerprint(record)));
        var object =
            new Entry(
                upload.address(), Instant.now(), upload.metadata(), Optional.of(origin), record);
        store.commit(WriteConditions.ofComplete(request.headers()), file, object);
      }
      store.uploads().remove(upload);
      return record;
    }
  }

  private static int partNumber(Request request) throws IntegrityException {
    return MultipartUpload.parsePartNumber(request.query().getOrDefault("partNumber", ""));
  }

  private static Xml about(Upload upload, String root) {
    return new Xml(root)
        .add("Bucket", upload.address().bucket())
        .add("Key", upload.address().key());
  }
}

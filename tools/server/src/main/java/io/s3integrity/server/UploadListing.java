package io.s3integrity.server;

import static io.s3integrity.server.KeySelection.UTF8_ORDER;

import io.s3integrity.call.OtherCall;
import io.s3integrity.call.StoredUpload;
import io.s3integrity.error.RequestRefusedException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** One page of ListMultipartUploads. */
final class UploadListing {
  /** An upload under its key, or a common prefix, which has none. */
  private record Row(String name, Optional<StoredUpload> upload) {
    /** S3 writes an empty marker for a common prefix. */
    String idMarker() {
      return upload.map(StoredUpload::id).orElse("");
    }
  }

  private final Store store;
  private final String bucket;
  private final KeySelection keys;
  private final String keyMarker;
  private final Optional<String> idMarker;
  private final int maxUploads;

  UploadListing(Store store, OtherCall call) throws RequestRefusedException {
    this.store = store;
    var request = ListRequest.of(call);
    bucket = request.bucket();
    keys = KeySelection.of(request);
    keyMarker = request.parameter("key-marker").orElse("");
    idMarker = request.parameter("upload-id-marker").filter(id -> !id.isEmpty());
    maxUploads = request.pageSize("max-uploads");
  }

  ListingXml page() {
    List<Row> rest =
        store.uploads().of(bucket).stream()
            .filter(upload -> keys.takes(upload.address().key()))
            .map(this::row)
            .distinct()
            .filter(this::followsMarkers)
            .sorted(Comparator.comparing(Row::name, UTF8_ORDER).thenComparing(Row::idMarker))
            .toList();
    List<Row> page = rest.stream().limit(maxUploads).toList();
    Optional<Row> last = page.stream().reduce((earlier, later) -> later);
    ListingXml xml =
        new ListingXml("ListMultipartUploadsResult")
            .add("Bucket", bucket)
            .add("KeyMarker", keys.encode(keyMarker))
            .add("UploadIdMarker", idMarker.orElse(""))
            .add("NextKeyMarker", keys.encode(last.map(Row::name).orElse("")))
            .add("NextUploadIdMarker", last.map(Row::idMarker).orElse(""))
            .add("MaxUploads", maxUploads)
            .add("IsTruncated", maxUploads > 0 && rest.size() > maxUploads);
    keys.describe(xml);
    page.forEach(row -> row.upload().ifPresent(upload -> add(xml, upload)));
    page.stream()
        .filter(row -> row.upload().isEmpty())
        .forEach(row -> keys.addCommonPrefix(xml, row.name()));
    return xml;
  }

  private Row row(StoredUpload upload) {
    String key = upload.address().key();
    return keys.commonPrefix(key)
        .map(prefix -> new Row(prefix, Optional.empty()))
        .orElse(new Row(key, Optional.of(upload)));
  }

  private boolean followsMarkers(Row row) {
    int order = UTF8_ORDER.compare(row.name(), keyMarker);
    return order > 0
        || (order == 0 && idMarker.filter(id -> row.idMarker().compareTo(id) > 0).isPresent());
  }

  private void add(ListingXml xml, StoredUpload upload) {
    xml.open("Upload").add("Key", keys.encode(upload.address().key())).add("UploadId", upload.id());
    Buckets.addOwner(xml, "Initiator");
    Buckets.addOwner(xml, "Owner");
    xml.add("StorageClass", "STANDARD")
        .add("Initiated", Dates.xml(upload.initiated()))
        .add(upload.rules().xmlValues())
        .close();
  }
}

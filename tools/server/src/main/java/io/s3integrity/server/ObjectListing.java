package io.s3integrity.server;

import static io.s3integrity.server.KeySelection.UTF8_ORDER;

import io.s3integrity.call.OtherCall;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.object.XmlValues;
import java.io.IOException;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** One page of ListObjects, ListObjectsV2 or ListObjectVersions. */
final class ObjectListing {
  private final Store store;
  private final ListRequest request;
  private final KeySelection keys;
  private final int maxKeys;

  /** Objects by key, and common prefixes, which have no object. */
  private final NavigableMap<String, Optional<MetadataEntry>> page = new TreeMap<>(UTF8_ORDER);

  ObjectListing(Store store, OtherCall call) throws RequestRefusedException {
    this.store = store;
    request = ListRequest.of(call);
    keys = KeySelection.of(request);
    maxKeys = request.pageSize("max-keys");
  }

  ListingXml objects() throws IOException {
    var xml = new ListingXml("ListBucketResult");
    if (request.parameter("list-type").isEmpty()) {
      String marker = request.parameter("marker").orElse("");
      fill(marker, xml.add("Marker", keys.encode(marker)))
          .ifPresent(last -> xml.add("NextMarker", keys.encode(last)));
    } else {
      Optional<String> token = request.parameter("continuation-token");
      Optional<String> startAfter = request.parameter("start-after");
      token.ifPresent(value -> xml.add("ContinuationToken", value));
      startAfter.ifPresent(value -> xml.add("StartAfter", keys.encode(value)));
      fill(token.isPresent() ? UploadRequest.pathOf(token.get()) : startAfter.orElse(""), xml)
          .ifPresent(last -> xml.add("NextContinuationToken", KeySelection.percentEncode(last)));
      xml.add("KeyCount", page.size());
    }
    return addPage(xml, "Contents", Map.of());
  }

  ListingXml versions() throws IOException {
    String marker = request.parameter("key-marker").orElse("");
    ListingXml xml =
        new ListingXml("ListVersionsResult")
            .add("KeyMarker", keys.encode(marker))
            .add("VersionIdMarker", "");
    fill(marker, xml)
        .ifPresent(
            last -> xml.add("NextKeyMarker", keys.encode(last)).add("NextVersionIdMarker", "null"));
    return addPage(xml, "Version", Map.of("VersionId", "null", "IsLatest", "true"));
  }

  /** Collects the names after a given one, and returns the last of them if more follow. */
  private Optional<String> fill(String after, ListingXml xml) throws IOException {
    store.forEachObject(request.bucket(), object -> offer(object, after));
    boolean truncated = page.size() > maxKeys && page.pollLastEntry() != null && maxKeys > 0;
    keys.describe(
        xml.add("Name", request.bucket()).add("MaxKeys", maxKeys).add("IsTruncated", truncated));
    return truncated ? Optional.of(page.lastKey()) : Optional.empty();
  }

  private void offer(MetadataEntry object, String after) {
    String key = object.address().key();
    Optional<String> common = keys.commonPrefix(key);
    String name = common.orElse(key);
    if (keys.takes(key) && UTF8_ORDER.compare(name, after) > 0) {
      page.put(name, common.isPresent() ? Optional.empty() : Optional.of(object));
    }
    if (page.size() > maxKeys + 1) {
      page.pollLastEntry();
    }
  }

  private ListingXml addPage(ListingXml xml, String element, Map<String, String> version) {
    for (MetadataEntry object : page.values().stream().flatMap(Optional::stream).toList()) {
      xml.open(element)
          .add("Key", keys.encode(object.address().key()))
          .add(version)
          .add("LastModified", Dates.xml(object.value().lastModified()))
          .add(XmlValues.listedObject(object.value().record()))
          .add("StorageClass", "STANDARD")
          .close();
    }
    page.entrySet().stream()
        .filter(each -> each.getValue().isEmpty())
        .forEach(each -> keys.addCommonPrefix(xml, each.getKey()));
    return xml;
  }
}

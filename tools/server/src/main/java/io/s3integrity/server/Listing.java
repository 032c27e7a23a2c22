package io.s3integrity.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.object.XmlValues;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** One page of ListObjects, ListObjectsV2 or ListObjectVersions. */
final class Listing {
  private static final Comparator<String> UTF8_ORDER =
      Comparator.comparing(key -> key.getBytes(UTF_8), Arrays::compareUnsigned);

  private final Store store;
  private final Request request;
  private final String prefix;
  private final Optional<String> delimiter;
  private final int maxKeys;

  /** Objects by key, and common prefixes, which have no object. */
  private final NavigableMap<String, Optional<Entry>> page = new TreeMap<>(UTF8_ORDER);

  Listing(Store store, Request request) throws RequestRefusedException {
    this.store = store;
    this.request = request;
    prefix = request.parameter("prefix").orElse("");
    delimiter = request.parameter("delimiter").filter(text -> !text.isEmpty());
    maxKeys = request.pageSize("max-keys");
  }

  Reply objects() throws IOException {
    var xml = new Xml("ListBucketResult");
    if (request.parameter("list-type").isEmpty()) {
      String marker = request.parameter("marker").orElse("");
      fill(marker, xml.add("Marker", encode(marker)))
          .ifPresent(last -> xml.add("NextMarker", encode(last)));
    } else {
      Optional<String> token = request.parameter("continuation-token");
      Optional<String> startAfter = request.parameter("start-after");
      token.ifPresent(value -> xml.add("ContinuationToken", value));
      startAfter.ifPresent(value -> xml.add("StartAfter", encode(value)));
      fill(token.isPresent() ? Address.decode(token.get()) : startAfter.orElse(""), xml)
          .ifPresent(last -> xml.add("NextContinuationToken", percentEncode(last)));
      xml.add("KeyCount", page.size());
    }
    return reply(xml, "Contents", Map.of());
  }

  Reply versions() throws IOException {
    String marker = request.parameter("key-marker").orElse("");
    Xml xml =
        new Xml("ListVersionsResult").add("KeyMarker", encode(marker)).add("VersionIdMarker", "");
    fill(marker, xml)
        .ifPresent(
            last -> xml.add("NextKeyMarker", encode(last)).add("NextVersionIdMarker", "null"));
    return reply(xml, "Version", Map.of("VersionId", "null", "IsLatest", "true"));
  }

  /** Collects the names after a given one, and returns the last of them if more follow. */
  private Optional<String> fill(String after, Xml xml) throws IOException {
    store.forEachObject(request.address().bucket(), object -> offer(object, after));
    boolean truncated = page.size() > maxKeys && page.pollLastEntry() != null && maxKeys > 0;
    xml.add("Name", request.address().bucket())
        .add("Prefix", encode(prefix))
        .add("MaxKeys", maxKeys)
        .add("IsTruncated", truncated);
    delimiter.ifPresent(value -> xml.add("Delimiter", encode(value)));
    request.parameter("encoding-type").ifPresent(value -> xml.add("EncodingType", "url"));
    return truncated ? Optional.of(page.lastKey()) : Optional.empty();
  }

  private void offer(Entry object, String after) {
    String key = object.address().key();
    Optional<String> common =
        delimiter
            .filter(each -> key.indexOf(each, prefix.length()) >= 0)
            .map(each -> key.substring(0, key.indexOf(each, prefix.length()) + each.length()));
    String name = common.orElse(key);
    if (key.startsWith(prefix) && UTF8_ORDER.compare(name, after) > 0) {
      page.put(name, common.isPresent() ? Optional.empty() : Optional.of(object));
    }
    if (page.size() > maxKeys + 1) {
      page.pollLastEntry();
    }
  }

  private Reply reply(Xml xml, String element, Map<String, String> version) {
    for (Entry object : page.values().stream().flatMap(Optional::stream).toList()) {
      xml.open(element)
          .add("Key", encode(object.address().key()))
          .add(version)
          .add("LastModified", Dates.xml(object.modified()))
          .add(XmlValues.listedObject(object.record()))
          .add("StorageClass", "STANDARD")
          .close();
    }
    page.entrySet().stream()
        .filter(each -> each.getValue().isEmpty())
        .forEach(each -> xml.open("CommonPrefixes").add("Prefix", encode(each.getKey())).close());
    return Reply.xml(xml);
  }

  private String encode(String name) {
    return request.parameter("encoding-type").isPresent() ? percentEncode(name) : name;
  }

  private static String percentEncode(String name) {
    return URLEncoder.encode(name, UTF_8).replace("+", "%20").replace("%2F", "/");
  }
}

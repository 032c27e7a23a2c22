package io.s3integrity.server;

import io.netty.handler.codec.http.HttpMethod;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.object.ByteRange;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.object.ReadAnswer;
import io.s3integrity.object.XmlValues;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** GetObject, HeadObject and GetObjectAttributes. */
record ObjectReads(Store store) {
  private static final String ATTRIBUTES = "x-amz-object-attributes";

  Reply get(Request request) throws IOException {
    StoredFile file = store.open(request.address());
    try {
      Entry object = file.entry();
      ReadAnswer answer =
          ReadAnswer.of(
              object.record(),
              object.modified(),
              request.headers(),
              request.parameter("partNumber"));
      boolean isHead = request.head().method().equals(HttpMethod.HEAD);
      return new Reply(
              answer.status(),
              answer.headers(),
              file.content(isHead ? new ByteRange(0, 0) : answer.range()))
          .with(answer.status() == 304 ? Map.of() : object.metadata())
          .with(Map.of("last-modified", Dates.http(object.modified()), "accept-ranges", "bytes"));
    } catch (IntegrityException e) {
      file.close();
      throw e;
    }
  }

  Reply attributes(Request request) throws IOException {
    Entry object =
        store
            .find(request.address())
            .orElseThrow(() -> Refusals.noSuchKey(request.address().key()));
    IntegrityRecord record = object.record();
    var xml = new Xml("GetObjectAttributesResponse");
    for (String attribute :
        String.join(",", request.head().headers().getAll(ATTRIBUTES)).split(",", -1)) {
      switch (attribute.strip()) {
        case "ETag" -> xml.add("ETag", XmlValues.attributeETag(record));
        case "Checksum" -> xml.open("Checksum").add(XmlValues.attributeChecksum(record)).close();
        case "ObjectParts" -> addParts(xml, record, request);
        case "StorageClass" -> xml.add("StorageClass", "STANDARD");
        case "ObjectSize" -> xml.add("ObjectSize", record.size());
        default -> throw Refusals.invalidArgument(ATTRIBUTES, attribute);
      }
    }
    return Reply.xml(xml).with(Map.of("last-modified", Dates.http(object.modified())));
  }

  private static void addParts(Xml xml, IntegrityRecord record, Request request)
      throws RequestRefusedException {
    if (record.parts().isEmpty()) {
      return;
    }
    xml.open("ObjectParts").add("PartsCount", record.parts().size());
    List<Map<String, String>> parts = XmlValues.attributeParts(record);
    if (!parts.isEmpty()) {
      int marker = request.count("x-amz-part-number-marker").orElse(0);
      int max = request.pageSize("x-amz-max-parts");
      List<Map<String, String>> page = parts.stream().skip(marker).limit(max).toList();
      xml.add("PartNumberMarker", marker)
          .add("NextPartNumberMarker", page.isEmpty() ? 0 : marker + page.size())
          .add("MaxParts", max)
          .add("IsTruncated", max > 0 && marker + page.size() < parts.size());
      page.forEach(part -> xml.open("Part").add(part).close());
    }
    xml.close();
  }
}

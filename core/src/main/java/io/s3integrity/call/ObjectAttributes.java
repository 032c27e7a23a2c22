package io.s3integrity.call;

import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.object.XmlValues;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a GetObjectAttributes asks for. */
record ObjectAttributes(List<String> names, PartPaging paging) {
  private static final String HEADER = "x-amz-object-attributes";
  private static final Set<String> KNOWN =
      Set.of("ETag", "Checksum", "ObjectParts", "StorageClass", "ObjectSize");

  static ObjectAttributes of(CallHead head) throws InvalidHeaderException {
    List<String> names =
        Stream.of(head.headerOrParameter(HEADER).orElse("").split(",", -1))
            .map(String::strip)
            .distinct()
            .toList();
    for (String name : names) {
      if (!KNOWN.contains(name)) {
        throw S3Errors.invalidValue(HEADER, name);
      }
    }
    return new ObjectAttributes(names, PartPaging.of(head, "x-amz-"));
  }

  ResponseXml describe(StoredObject object) {
    IntegrityRecord record = object.record();
    var xml = new ResponseXml("GetObjectAttributesResponse");
    for (String name : names) {
      switch (name) {
        case "ETag" -> xml.add(name, XmlValues.attributeETag(record));
        case "Checksum" -> xml.add(new ResponseXml(name).add(XmlValues.attributeChecksum(record)));
        case "StorageClass" -> xml.add(name, StoredHeaders.storageClass(object.headers()));
        case "ObjectSize" -> xml.add(name, record.size());
        default -> parts(record).ifPresent(xml::add);
      }
    }
    return xml;
  }

  private Optional<ResponseXml> parts(IntegrityRecord record) {
    if (record.parts().isEmpty()) {
      return Optional.empty();
    }
    var xml = new ResponseXml("ObjectParts").add("PartsCount", record.parts().size());
    List<Map<String, String>> listed = XmlValues.attributeParts(record);
    if (!listed.isEmpty()) {
      paging.addPage(
          xml,
          IntStream.rangeClosed(1, listed.size()).boxed().toList(),
          number -> new ResponseXml("Part").add(listed.get(number - 1)));
    }
    return Optional.of(xml);
  }
}

package io.s3integrity.object;

import io.s3integrity.Checksum;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The ETag and checksum elements of S3's XML responses, as names and unescaped text in order. Those
 * of ListParts and UploadPartCopy come from {@code MultipartUpload}.
 */
public final class XmlValues {
  private static final String CHECKSUM_TYPE = "ChecksumType";

  private XmlValues() {}

  /** Returns the elements of {@code CompleteMultipartUploadResult} and {@code CopyObjectResult}. */
  public static Map<String, String> result(IntegrityRecord object) {
    Map<String, String> values = new LinkedHashMap<>();
    values.put("ETag", object.etag().toQuoted());
    object
        .checksum()
        .ifPresent(
            checksum ->
                putWithType(
                    values, checksum.algorithm().xmlElement(), checksum.toString(), checksum));
    return Collections.unmodifiableMap(values);
  }

  /** Returns the elements of an object in a listing, which has the algorithm but no value. */
  public static Map<String, String> listedObject(IntegrityRecord object) {
    Map<String, String> values = new LinkedHashMap<>();
    values.put("ETag", object.etag().toQuoted());
    object
        .checksum()
        .ifPresent(
            checksum ->
                putWithType(values, "ChecksumAlgorithm", checksum.algorithm().name(), checksum));
    values.put("Size", Long.toString(object.size()));
    return Collections.unmodifiableMap(values);
  }

  /** Returns the text of GetObjectAttributes' {@code ETag}, which has no quotes. */
  public static String attributeETag(IntegrityRecord object) {
    return object.etag().toString();
  }

  /**
   * Returns the elements in GetObjectAttributes' {@code Checksum}, whose value has no {@code -N}.
   */
  public static Map<String, String> attributeChecksum(IntegrityRecord object) {
    Map<String, String> values = new LinkedHashMap<>();
    object
        .checksum()
        .ifPresent(
            checksum ->
                putWithType(
                    values, checksum.algorithm().xmlElement(), checksum.toBase64(), checksum));
    return Collections.unmodifiableMap(values);
  }

  /**
   * Returns the elements of each {@code Part} in GetObjectAttributes' {@code ObjectParts}. Only a
   * COMPOSITE object lists any; other multipart objects report just their number of parts.
   */
  public static List<Map<String, String>> attributeParts(IntegrityRecord object) {
    return object.isComposite()
        ? object.parts().stream().map(XmlValues::attributePart).toList()
        : List.of();
  }

  private static Map<String, String> attributePart(IntegrityRecord.Part part) {
    Map<String, String> values = new LinkedHashMap<>();
    values.put("PartNumber", Integer.toString(part.number()));
    values.put("Size", Long.toString(part.range().length()));
    part.checksum()
        .ifPresent(checksum -> values.put(checksum.algorithm().xmlElement(), checksum.toString()));
    return Collections.unmodifiableMap(values);
  }

  private static void putWithType(
      Map<String, String> values, String name, String text, Checksum checksum) {
    values.put(name, text);
    values.put(CHECKSUM_TYPE, checksum.type().name());
  }
}

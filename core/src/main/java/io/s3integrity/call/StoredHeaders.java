package io.s3integrity.call;

import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.S3Errors;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The headers that are kept with an object, and given back when it is read. */
final class StoredHeaders {
  private StoredHeaders() {}

  /** The gate keeps no storage class, but a host that has them can add one to a value. */
  static String storageClass(Map<String, String> stored) {
    return stored.getOrDefault("x-amz-storage-class", "STANDARD");
  }

  static Map<String, String> of(HeaderIndex sent, UploadRequest request)
      throws InvalidHeaderException {
    Map<String, String> kept = new HashMap<>();
    for (String name : sent.names()) {
      if (name.startsWith("x-amz-meta-") || HeaderNames.STORED.contains(name)) {
        String value = String.join(",", sent.lines(name));
        // Not every HTTP library refuses these, and sent back they would break the response.
        if (!httpCanCarry(name, value)) {
          throw S3Errors.invalidValue(name, value);
        }
        kept.put(name, value);
      }
    }
    kept.remove(HeaderNames.CONTENT_ENCODING);
    request.contentEncoding().ifPresent(value -> kept.put(HeaderNames.CONTENT_ENCODING, value));
    kept.putIfAbsent(HeaderNames.CONTENT_TYPE, "binary/octet-stream");
    return kept;
  }

  static SortedMap<String, String> copyOf(Map<String, String> headers) {
    SortedMap<String, String> copy = new TreeMap<>();
    headers.forEach(
        (name, value) -> {
          if (!httpCanCarry(name, value)) {
            throw new IllegalArgumentException(
                "No header can be " + Text.quote(name + ": " + value));
          }
          copy.put(Text.lowerCase(name), value);
        });
    return Collections.unmodifiableSortedMap(copy);
  }

  private static boolean httpCanCarry(String name, String value) {
    return Text.isHeaderName(name) && Text.fitsAHeader(value);
  }
}

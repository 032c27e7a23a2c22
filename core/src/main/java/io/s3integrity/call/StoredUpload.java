package io.s3integrity.call;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.internal.Require;
import io.s3integrity.multipart.MultipartUpload;
import io.s3integrity.object.CorruptRecordException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.TreeMap;

/**
 * What to store for a multipart upload until it is completed or aborted. Keep {@link #toBytes()},
 * or the components in a form of your own.
 *
 * @param id the upload id
 * @param address the object that it is to make
 * @param initiated when it was created, cut to milliseconds
 * @param headers those that its object is to have, and those that name its checksum's algorithm and
 *     type, by lower-case name
 */
public record StoredUpload(
    String id, Address address, Instant initiated, Map<String, String> headers) {
  /**
   * Copies the headers.
   *
   * @throws IllegalArgumentException if the id is empty, the address has a version, HTTP cannot
   *     carry a header, or the headers name no checksum that an upload can have
   */
  public StoredUpload {
    Require.that(!id.isEmpty(), "An upload id cannot be empty");
    Require.that(address.versionId().isEmpty(), "An upload is of no version");
    initiated = initiated.truncatedTo(ChronoUnit.MILLIS);
    headers = StoredHeaders.copyOf(headers);
    var unused = rulesIn(headers);
  }

  /**
   * Reads what {@link #toBytes()} gave, in this release or an earlier one.
   *
   * @throws CorruptRecordException if the bytes are cut, damaged, or from a newer release
   */
  public static StoredUpload fromBytes(byte[] stored) throws CorruptRecordException {
    return StoredFormat.readUpload(stored);
  }

  /** Returns the versioned form to store. */
  public byte[] toBytes() {
    return StoredFormat.write(this);
  }

  /** Returns its checksum's algorithm and type, which a listing of uploads shows. */
  public MultipartUpload rules() {
    return rulesIn(headers);
  }

  Map<String, String> headersOfObject() {
    Map<String, String> ofObject = new TreeMap<>(headers);
    ofObject.keySet().removeAll(rules().responseHeaders().keySet());
    return ofObject;
  }

  private static MultipartUpload rulesIn(Map<String, String> headers) {
    try {
      return MultipartUpload.parse(Headers.of(headers));
    } catch (IntegrityException e) {
      // Not as the cause, or it would be answered as a client's fault.
      throw new IllegalArgumentException(e.getMessage());
    }
  }
}

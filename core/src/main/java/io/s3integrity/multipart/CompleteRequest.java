package io.s3integrity.multipart;

import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.internal.Numbers;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.HeaderValues;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A CompleteMultipartUpload request: the client's list of parts, and what it says of the object.
 */
public final class CompleteRequest {
  static final String OBJECT_SIZE = "x-amz-mp-object-size";

  final String uploadId;
  final HeaderIndex headers;
  final List<ListedPart> parts;
  final Optional<ChecksumType> type;
  final Optional<Checksum> checksum;
  final OptionalLong size;

  private CompleteRequest(String uploadId, HeaderIndex headers, List<ListedPart> parts)
      throws IntegrityException {
    this.uploadId = requireNonNull(uploadId);
    this.headers = headers;
    this.parts = parts;
    this.type = HeaderValues.checksumType(headers);
    this.checksum = objectChecksum(headers);
    this.size = objectSize(headers);
  }

  /**
   * Reads a request, whose body may be raw or verified already. The body is read to its end and
   * compared with the length, {@code Content-MD5} and SHA-256 in the headers before any XML is
   * parsed. It may have 8 MiB and 10000 parts, and no DTD.
   *
   * @param uploadId the query parameter, which errors repeat
   * @param body a {@link VerifyingInputStream} that checks the HTTP trailer, if one is announced
   * @throws IntegrityException if the body is damaged, or the XML or a header is malformed
   * @throws IOException if the body cannot be read
   */
  public static CompleteRequest parse(String uploadId, Headers headers, InputStream body)
      throws IOException {
    Headers declared = body instanceof VerifyingInputStream ? withoutTrailers(headers) : headers;
    var request = UploadRequest.parse("POST", "/b/k?uploadId", declared, UploadPolicy.compatible());
    return new CompleteRequest(
        uploadId, HeaderIndex.of(headers::forEach), CompleteXml.parse(request.open(body)));
  }

  private static Headers withoutTrailers(Headers headers) {
    return action ->
        headers.forEach(
            (name, value) -> {
              if (!name.equalsIgnoreCase(HeaderNames.TRAILER)
                  && !name.equalsIgnoreCase("trailer")) {
                action.accept(name, value);
              }
            });
  }

  /** Returns the listed part numbers, in the client's order. */
  public List<Integer> partNumbers() {
    return parts.stream().map(ListedPart::number).toList();
  }

  /**
   * Returns 64 hex digits to store with the object that this request made, for {@link #repeats}.
   * They cover what its record does not keep: the upload id, the numbers of the parts, which can
   * have gaps, and an object checksum that was ignored. Every later release gives the same.
   */
  public String fingerprint(IntegrityRecord object) {
    return new RepeatedComplete(this, object).fingerprint();
  }

  /**
   * Tells whether this is the request that made an object, sent again, and so can succeed again.
   *
   * <p>A repeat lists the same part numbers and ETags. Any checksum, type or size that it declares
   * is the object's, or for a checksum that was ignored, the one that the first request sent.
   * Answer it as you did the first time, and anything else with 404 {@code NoSuchUpload}.
   *
   * @param storedFingerprint the {@link #fingerprint} of the request that made the object
   */
  public boolean repeats(IntegrityRecord object, String storedFingerprint) {
    var repetition = new RepeatedComplete(this, object);
    return repetition.fingerprint().equals(storedFingerprint) && repetition.holds();
  }

  /**
   * Does what it can of {@link #repeats} with the record alone. It compares the parts' ETags, order
   * and checksums, and the object's checksum, type and size. The upload id is for the caller to
   * compare.
   */
  public boolean listsPartsOf(IntegrityRecord object) {
    return new RepeatedComplete(this, object).holds();
  }

  private static Optional<Checksum> objectChecksum(HeaderIndex headers)
      throws InvalidHeaderException {
    List<ChecksumAlgorithm> algorithms = HeaderValues.checksumHeaders(headers);
    if (algorithms.isEmpty()) {
      return Optional.empty();
    }
    String name = algorithms.get(0).headerName();
    if (algorithms.size() > 1) {
      throw HeaderValues.severalChecksums(headers, name);
    }
    return Optional.of(
        headers
            .get(name)
            .flatMap(text -> Checksum.tryParse(algorithms.get(0), text))
            .orElseThrow(() -> headers.invalidValue(name)));
  }

  private static OptionalLong objectSize(HeaderIndex headers) throws InvalidHeaderException {
    Optional<String> text = headers.get(OBJECT_SIZE);
    OptionalLong size = text.map(Numbers::parse).orElse(OptionalLong.empty());
    if (text.isPresent() && size.isEmpty()) {
      String fault = Numbers.isNegative(text.get()) ? "less than zero" : "invalid";
      throw headers.invalidRequest(
          OBJECT_SIZE,
          "Value for %s header is %s: %s".formatted(OBJECT_SIZE, fault, Text.quote(text.get())));
    }
    return size;
  }
}

package io.s3integrity.multipart;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.S3Limits;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.HeaderValues;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Checks the parts and the completion of one multipart upload, and computes its object's ETag and
 * checksum. Immutable.
 *
 * <ol>
 *   <li>For CreateMultipartUpload, {@link #parse} reads the checksum algorithm and type that the
 *       client chose. Send {@link #responseHeaders()} and store them, since {@code parse} reads
 *       them back.
 *   <li>For each UploadPart, verify the body under {@link #partPolicy}, and store the {@link
 *       IntegrityRecord} that {@link #part} makes of the result.
 *   <li>For CompleteMultipartUpload, pass the {@link CompleteRequest} and the stored records to
 *       {@link #complete}, which returns the object's record.
 * </ol>
 *
 * <p>It holds no parts, so any node of a cluster can take any step.
 *
 * <p>The answer to Create is an {@code InitiateMultipartUploadResult} with {@code Bucket}, {@code
 * Key} and your {@code UploadId}. That to Complete is a {@code CompleteMultipartUploadResult} with
 * {@code Bucket}, {@code Key} and the elements of {@code XmlValues.result}. For an abort, delete
 * the parts and answer 204.
 */
public final class MultipartUpload {
  private final @Nullable ChecksumAlgorithm algorithm;
  private final @Nullable ChecksumType type;
  private final long minPartSize;

  private MultipartUpload(
      @Nullable ChecksumAlgorithm algorithm, @Nullable ChecksumType type, long minPartSize) {
    this.algorithm = algorithm;
    this.type = type;
    this.minPartSize = minPartSize;
  }

  /**
   * Reads the algorithm and type of a CreateMultipartUpload, or those of {@link
   * #responseHeaders()}.
   *
   * @throws IntegrityException if either is unknown, or they do not go together
   */
  public static MultipartUpload parse(Headers request) throws IntegrityException {
    var headers = HeaderIndex.of(request::forEach);
    Optional<ChecksumAlgorithm> algorithm =
        HeaderValues.algorithm(headers, HeaderNames.CHECKSUM_ALGORITHM);
    if (algorithm.isEmpty()) {
      if (headers.has(HeaderNames.CHECKSUM_TYPE)) {
        throw headers.invalidRequest(
            HeaderNames.CHECKSUM_TYPE,
            "The x-amz-checksum-type header can only be used with the x-amz-checksum-algorithm header.");
      }
      return withoutAlgorithm();
    }
    ChecksumType type =
        HeaderValues.checksumType(headers).orElse(algorithm.get().defaultMultipartType());
    if (!algorithm.get().multipartTypes().contains(type)) {
      throw headers.invalidRequest(
          HeaderNames.CHECKSUM_TYPE,
          "The %s checksum type cannot be used with the %s checksum algorithm."
              .formatted(type, S3Errors.lowerCase(algorithm.get())));
    }
    return of(algorithm.get(), type);
  }

  /**
   * Returns an upload that was created with this algorithm and type.
   *
   * @throws IllegalArgumentException if they do not go together
   */
  public static MultipartUpload of(ChecksumAlgorithm algorithm, ChecksumType type) {
    Require.that(algorithm.multipartTypes().contains(type), algorithm + " cannot be " + type);
    return new MultipartUpload(algorithm, type, S3Limits.MIN_PART_SIZE);
  }

  /** Returns an upload that was created without an algorithm. Its object gets a CRC64NVME. */
  public static MultipartUpload withoutAlgorithm() {
    return new MultipartUpload(null, null, S3Limits.MIN_PART_SIZE);
  }

  /**
   * Reads a {@code partNumber} query parameter.
   *
   * @throws IntegrityException if it is not a number from 1 to 10000
   */
  public static int parsePartNumber(String parameter) throws IntegrityException {
    return HeaderValues.partNumber(parameter);
  }

  /**
   * Returns this upload with another minimum than 5 MiB for every part but the last.
   *
   * <p>It is not among the {@link #responseHeaders()}, so set it for each Complete.
   */
  public MultipartUpload withMinPartSize(long bytes) {
    return new MultipartUpload(algorithm, type, Require.notNegative(bytes, "minPartSize"));
  }

  /** Returns the algorithm that the upload was created with. */
  public Optional<ChecksumAlgorithm> algorithm() {
    return Optional.ofNullable(algorithm);
  }

  /** Returns the type, which is present when the algorithm is. */
  public Optional<ChecksumType> type() {
    return Optional.ofNullable(type);
  }

  /** Returns the checksum headers of the response to CreateMultipartUpload. */
  public Map<String, String> responseHeaders() {
    return algorithmAndType(HeaderNames.CHECKSUM_ALGORITHM, HeaderNames.CHECKSUM_TYPE);
  }

  /** Returns the policy for an UploadPart, which refuses a part with the wrong algorithm early. */
  public UploadPolicy partPolicy(UploadPolicy base) {
    return algorithm == null || type == null
        ? base.withOperation(Operation.UPLOAD_PART)
        : base.withPartChecksum(algorithm, type);
  }

  /**
   * Returns what to compute over the bytes of an UploadPartCopy, whatever the source has. {@link
   * io.s3integrity.object.CheckedRead} checks them against the source.
   */
  public Expectations partCopyExpectations() {
    return Expectations.builder()
        .compute(storedAlgorithm())
        .maxSize(S3Limits.MAX_UPLOAD_SIZE)
        .build();
  }

  /**
   * Returns the record to store for a part.
   *
   * @throws IllegalArgumentException if the payload lacks the upload's checksum, because it was not
   *     read under {@link #partPolicy} or {@link #partCopyExpectations}
   */
  public IntegrityRecord part(VerifiedPayload payload) {
    Optional<Checksum> checksum = payload.checksum(storedAlgorithm());
    Require.that(
        algorithm == null || checksum.isPresent(),
        "The part has no " + algorithm + ": read it under partPolicy");
    return IntegrityRecord.of(payload.etag(), payload.size(), checksum);
  }

  /**
   * Returns the checksum elements at the top of a ListParts result, and of this upload in
   * ListMultipartUploads.
   */
  public Map<String, String> xmlValues() {
    return algorithmAndType("ChecksumAlgorithm", "ChecksumType");
  }

  /**
   * Returns the ETag and checksum elements of a part, in ListParts and in {@code CopyPartResult}.
   */
  public Map<String, String> xmlValues(IntegrityRecord part) {
    Map<String, String> values = new LinkedHashMap<>();
    values.put("ETag", part.etag().toQuoted());
    part.checksum()
        .filter(checksum -> checksum.algorithm() == algorithm)
        .ifPresent(checksum -> values.put(checksum.algorithm().xmlElement(), checksum.toString()));
    return Collections.unmodifiableMap(values);
  }

  /**
   * Checks the client's list against the stored parts, and returns the object's record. The object
   * is the parts of {@link CompleteRequest#partNumbers()}, joined.
   *
   * @param storedParts the records of the uploaded parts, by part number
   * @throws IntegrityException if the request is refused; the upload stays usable
   * @throws IllegalArgumentException if a listed part was stored with an encrypted ETag, or without
   *     the upload's checksum
   */
  public IntegrityRecord complete(
      CompleteRequest request, Map<Integer, IntegrityRecord> storedParts)
      throws IntegrityException {
    return new CompleteRules(this, request).complete(storedParts);
  }

  ChecksumAlgorithm storedAlgorithm() {
    return algorithm().orElse(ChecksumAlgorithm.CRC64NVME);
  }

  long minPartSize() {
    return minPartSize;
  }

  private Map<String, String> algorithmAndType(String algorithmKey, String typeKey) {
    Map<String, String> values = new LinkedHashMap<>();
    algorithm().ifPresent(value -> values.put(algorithmKey, value.name()));
    type().ifPresent(value -> values.put(typeKey, value.name()));
    return Collections.unmodifiableMap(values);
  }

  @Override
  public String toString() {
    return "MultipartUpload" + xmlValues();
  }
}

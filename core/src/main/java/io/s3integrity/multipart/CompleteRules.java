package io.s3integrity.multipart;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import io.s3integrity.error.ChecksumMismatchException;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.MultipartException;
import io.s3integrity.error.S3Error;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.error.TooSmallException;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.object.IntegrityRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Applies the rules of CompleteMultipartUpload to one request. */
final class CompleteRules {
  /** S3 ignores an object checksum of these algorithms if the upload has no algorithm. */
  private static final Set<ChecksumAlgorithm> IGNORED_WITHOUT_ALGORITHM =
      Set.of(
          ChecksumAlgorithm.CRC32,
          ChecksumAlgorithm.CRC32C,
          ChecksumAlgorithm.SHA1,
          ChecksumAlgorithm.SHA256);

  private final MultipartUpload upload;
  private final CompleteRequest request;
  private final boolean composite;

  CompleteRules(MultipartUpload upload, CompleteRequest request) {
    this.upload = upload;
    this.request = request;
    this.composite = upload.type().equals(Optional.of(ChecksumType.COMPOSITE));
  }

  IntegrityRecord complete(Map<Integer, IntegrityRecord> stored) throws IntegrityException {
    checkType();
    checkOrder();
    List<IntegrityRecord> parts = new ArrayList<>();
    for (ListedPart listed : request.parts) {
      parts.add(match(listed, stored.get(listed.number())));
    }
    checkPartSizes(parts);
    IntegrityRecord object = merge(parts);
    checkObjectSize(object.size());
    if (request.checksum.isPresent()) {
      checkObjectChecksum(request.checksum.get(), object.checksum());
    }
    return object;
  }

  private void checkType() throws InvalidHeaderException {
    if (request.type.isPresent() && !request.type.equals(upload.type())) {
      throw request.headers.invalidRequest(
          HeaderNames.CHECKSUM_TYPE,
          "The upload was created using the %s checksum mode. The complete request must use the same checksum mode."
              .formatted(upload.type().orElse(null)));
    }
  }

  private void checkOrder() throws MultipartException {
    Optional<ListedPart> misplaced = firstOutOfOrder(request.parts, composite);
    if (misplaced.isPresent()) {
      throw new MultipartException(
          S3Error.of(
                  400,
                  "InvalidPartOrder",
                  "The list of parts was not in ascending order. Parts must be ordered by part number.")
              .with("UploadId", request.uploadId),
          misplaced.get().number());
    }
  }

  static Optional<ListedPart> firstOutOfOrder(List<ListedPart> parts, boolean composite) {
    int previous = 0;
    for (ListedPart part : parts) {
      // A composite's -N names the parts 1 to N, so it allows no gaps.
      if (part.number() <= previous || (composite && part.number() != previous + 1)) {
        return Optional.of(part);
      }
      previous = part.number();
    }
    return Optional.empty();
  }

  private IntegrityRecord match(ListedPart listed, @Nullable IntegrityRecord stored)
      throws MultipartException {
    if (stored == null || !ETag.tryParse(listed.etag()).equals(Optional.of(stored.etag()))) {
      throw invalidPart(listed);
    }
    Optional<Checksum> checksum = listed.checksum();
    if (checksum.isEmpty()) {
      if (composite) {
        throw missingChecksum(listed);
      }
    } else if (upload.algorithm().isPresent()
        && checksum.get().algorithm() != upload.algorithm().get()) {
      String message = "The %s you specified for part %d did not match what we received.";
      throw new MultipartException(
          S3Error.of(
              400,
              "BadDigest",
              message.formatted(S3Errors.lowerCase(checksum.get().algorithm()), listed.number())),
          listed.number());
    } else if (upload.algorithm().isEmpty() || !checksum.equals(stored.checksum())) {
      throw invalidPart(listed);
    }
    return stored;
  }

  private void checkPartSizes(List<IntegrityRecord> parts) throws TooSmallException {
    for (int i = 0; i < parts.size() - 1; i++) {
      IntegrityRecord part = parts.get(i);
      if (part.size() < upload.minPartSize()) {
        throw new TooSmallException(
            upload.minPartSize(), part.size(), request.parts.get(i).number(), part.etag());
      }
    }
  }

  private IntegrityRecord merge(List<IntegrityRecord> parts) {
    ETag etag = Merge.etag(parts.stream().map(IntegrityRecord::etag).toList());
    List<Long> sizes = parts.stream().map(IntegrityRecord::size).toList();
    List<Checksum> checksums =
        parts.stream()
            .flatMap(part -> part.checksum().stream())
            .filter(each -> each.algorithm() == upload.storedAlgorithm())
            .toList();
    if (checksums.size() < parts.size()) {
      // The host turned the default checksum off.
      Require.that(
          upload.algorithm().isEmpty(), "A stored part has no " + upload.storedAlgorithm());
      return IntegrityRecord.ofParts(etag, Optional.empty(), sizes, List.of());
    }
    Checksum checksum = composite ? Merge.composite(checksums) : Merge.fullObject(checksums, sizes);
    return IntegrityRecord.ofParts(etag, Optional.of(checksum), sizes, checksums);
  }

  private void checkObjectSize(long actual) throws SizeMismatchException {
    long declared = request.size.orElse(actual);
    if (declared != actual) {
      String message = "The provided '%s' header value %d does not match what was computed: %d";
      throw new SizeMismatchException(
          S3Errors.invalidRequest(message.formatted(CompleteRequest.OBJECT_SIZE, declared, actual)),
          declared,
          actual);
    }
  }

  private void checkObjectChecksum(Checksum declared, Optional<Checksum> computed)
      throws IntegrityException {
    if (upload.algorithm().isEmpty()) {
      if (isIgnoredWithoutAlgorithm(declared)) {
        return;
      }
      if (computed.filter(value -> value.algorithm() == declared.algorithm()).isEmpty()) {
        throw request.headers.invalidRequest(
            declared.algorithm().headerName(),
            "The upload was not created using a %s checksum."
                .formatted(S3Errors.lowerCase(declared.algorithm())));
      }
    }
    Checksum actual = computed.orElseThrow();
    if (!spells(declared, actual)) {
      String message = "The %s you specified did not match the calculated checksum.";
      throw new ChecksumMismatchException(
          S3Error.of(400, "BadDigest", message.formatted(S3Errors.lowerCase(actual.algorithm()))),
          declared,
          actual);
    }
  }

  static boolean isIgnoredWithoutAlgorithm(Checksum declared) {
    return IGNORED_WITHOUT_ALGORITHM.contains(declared.algorithm());
  }

  /** A client may leave a composite's {@code -N} out. */
  static boolean spells(Checksum declared, Checksum actual) {
    return declared.equals(actual)
        || declared.equals(Checksum.fromBytes(actual.algorithm(), actual.toBytes()));
  }

  private MultipartException missingChecksum(ListedPart part) {
    String message =
        "The upload was created using a %s checksum. The complete request must include the checksum for each part. It was missing for part %d in the request.";
    return new MultipartException(
        S3Errors.invalidRequest(
            message.formatted(S3Errors.lowerCase(upload.storedAlgorithm()), part.number())),
        part.number());
  }

  private MultipartException invalidPart(ListedPart part) {
    return new MultipartException(
        S3Error.of(
                400,
                "InvalidPart",
                "One or more of the specified parts could not be found.  The part may not have been uploaded, or the specified entity tag may not match the part's entity tag.")
            .with("UploadId", request.uploadId)
            .with("PartNumber", part.number())
            .with("ETag", part.etag()),
        part.number());
  }
}

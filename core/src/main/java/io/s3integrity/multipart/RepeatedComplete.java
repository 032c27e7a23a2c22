package io.s3integrity.multipart;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import io.s3integrity.object.IntegrityRecord;
import java.util.List;
import java.util.Optional;

/** Compares a CompleteMultipartUpload with the object that an earlier one made. */
final class RepeatedComplete {
  private final CompleteRequest request;
  private final IntegrityRecord object;
  private final Optional<ChecksumType> type;
  private final List<Checksum> partChecksums;

  RepeatedComplete(CompleteRequest request, IntegrityRecord object) {
    this.request = request;
    this.object = object;
    this.type = object.checksum().map(Checksum::type);
    this.partChecksums = request.parts.stream().flatMap(part -> part.checksum().stream()).toList();
  }

  boolean holds() {
    boolean composite = type.equals(Optional.of(ChecksumType.COMPOSITE));
    return hasSameETags()
        && CompleteRules.firstOutOfOrder(request.parts, composite).isEmpty()
        && request.size.orElse(object.size()) == object.size()
        && (request.type.isEmpty() || request.type.equals(type))
        && partChecksums.stream().allMatch(this::hasObjectsAlgorithm)
        && (composite ? partChecksumsMakeComposite() : partChecksumsAreStored())
        && request.checksum.map(this::isOfObjectOrIgnored).orElse(true);
  }

  /** Hosts store this, so its input can never change. */
  String fingerprint() {
    var text = new StringBuilder();
    request.parts.forEach(part -> text.append(part.number()).append(' '));
    request
        .checksum
        .filter(value -> !hasObjectsAlgorithm(value))
        .ifPresent(value -> text.append(value.algorithm()).append(' ').append(value.toBase64()));
    text.append('/').append(request.uploadId);
    return Checksum.compute(ChecksumAlgorithm.SHA256, text.toString().getBytes(UTF_8)).toHex();
  }

  private boolean hasSameETags() {
    List<ETag> etags =
        request.parts.stream()
            .flatMap(part -> ETag.tryParse(part.etag()).stream())
            .filter(etag -> etag.md5().isPresent())
            .toList();
    return etags.size() == request.parts.size() && Merge.etag(etags).equals(object.etag());
  }

  private boolean partChecksumsMakeComposite() {
    return partChecksums.size() == request.parts.size()
        && object.checksum().equals(Optional.of(Merge.composite(partChecksums)));
  }

  private boolean partChecksumsAreStored() {
    for (IntegrityRecord.Part part : object.parts()) {
      Optional<Checksum> listed = request.parts.get(part.number() - 1).checksum();
      if (listed.isPresent() && part.checksum().isPresent() && !listed.equals(part.checksum())) {
        return false;
      }
    }
    return true;
  }

  private boolean isOfObjectOrIgnored(Checksum declared) {
    // An upload without an algorithm leaves the record of a CRC64NVME upload, or none.
    boolean mayHaveHadNoAlgorithm =
        request.type.isEmpty()
            && partChecksums.isEmpty()
            && object.checksum().stream()
                .allMatch(value -> value.algorithm() == ChecksumAlgorithm.CRC64NVME);
    return (mayHaveHadNoAlgorithm && CompleteRules.isIgnoredWithoutAlgorithm(declared))
        || object.checksum().filter(actual -> CompleteRules.spells(declared, actual)).isPresent();
  }

  private boolean hasObjectsAlgorithm(Checksum value) {
    return object.checksum().map(Checksum::algorithm).equals(Optional.of(value.algorithm()));
  }
}

package io.s3integrity.cli.check.listing;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.cli.values.StatedDigests;
import io.s3integrity.cli.values.StatedDigests.ETagKind;
import io.s3integrity.cli.values.Words;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds an object's ETag and checksum among its fields, and the signs that the ETag is no MD5. */
final class DigestFields {
  static final String CHECKSUM = "checksum";
  static final String CHECKSUM_TYPE = "checksumtype";

  /** The headers of a HEAD, as mc stat has them, stand under this prefix, which is a field too. */
  private static final String HEADERS = "metadata.";

  private static final String ENCRYPTION = "encryption.";

  private static final Set<String> NOT_MD5 =
      Set.of("sse-kms", "dsse-kms", "sse-c", "aws:kms", "aws:kms:dsse");
  private static final Set<String> STILL_MD5 = Set.of("not-sse", "sse-s3", "aes256");
  private static final String[] ENCRYPTIONS = {
    "encryptionstatus",
    "serversideencryption",
    HEADERS + "xamzserversideencryption",
    ENCRYPTION + "type",
    ENCRYPTION + "xamzserversideencryption"
  };
  private static final String[] CUSTOMER_KEYS = {
    "ssecustomeralgorithm", HEADERS + "xamzserversideencryptioncustomeralgorithm"
  };
  private static final String[] STORAGE_CLASSES = {
    "storageclass", "tier", HEADERS + "xamzstorageclass"
  };
  private static final List<Map.Entry<String, ChecksumAlgorithm>> CHECKSUMS =
      Stream.of(ChecksumAlgorithm.values())
          .map(each -> Map.entry(Words.normal(each.xmlElement()), each))
          .toList();

  private DigestFields() {}

  /** Copies the members of an object's checksum, headers or encryption into its own fields. */
  static void addNested(ListingFields object, String name, ListingFields members) {
    String prefix = name + ".";
    if (name.equals(CHECKSUM)) {
      members.forEach((member, value) -> addChecksumMember(object, member, value));
    } else if (prefix.equals(HEADERS) || prefix.equals(ENCRYPTION)) {
      object.put(prefix, name);
      members.forEach((member, value) -> object.put(prefix + member, value));
    }
  }

  private static void addChecksumMember(ListingFields object, String member, String value) {
    boolean isAsS3NamesIt = member.startsWith(CHECKSUM);
    object.put(isAsS3NamesIt ? member : CHECKSUM + member, value);
    // mc names the algorithm alone, and never leaves the -N off a composite.
    if (!isAsS3NamesIt && !object.has(CHECKSUM_TYPE)) {
      object.put(CHECKSUM_TYPE, ChecksumType.FULL_OBJECT.name());
    }
  }

  static StatedDigests read(ListingFields fields) {
    StatedDigests digests = StatedDigests.ofETag(fields.firstText("etag", "md5"), kind(fields));
    if (fields.text("etag").isEmpty() && digests.etag().isPresent()) {
      // What is listed as an MD5 needs no checksum to stand in for it.
      return digests;
    }
    for (Map.Entry<String, ChecksumAlgorithm> field : CHECKSUMS) {
      Optional<Checksum> value =
          fields
              .text(field.getKey())
              .flatMap(text -> StatedDigests.parseChecksum(field.getValue(), text));
      if (value.isPresent()) {
        return digests.withChecksum(value.get(), fields.text(CHECKSUM_TYPE));
      }
    }
    return digests;
  }

  private static ETagKind kind(ListingFields fields) {
    Optional<String> encryption =
        fields.firstText(ENCRYPTIONS).map(text -> text.toLowerCase(Locale.ROOT));
    if (encryption.filter(NOT_MD5::contains).isPresent()
        || fields.firstText(CUSTOMER_KEYS).isPresent()) {
      return ETagKind.ENCRYPTED;
    }
    if (fields.firstText(STORAGE_CLASSES).filter("EXPRESS_ONEZONE"::equalsIgnoreCase).isPresent()) {
      return ETagKind.OPAQUE;
    }
    return encryption.filter(STILL_MD5::contains).isPresent() || fields.has(HEADERS)
        ? ETagKind.MD5
        : ETagKind.UNKNOWN;
  }
}

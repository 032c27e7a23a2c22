package io.s3integrity.multipart;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.MultipartException;
import io.s3integrity.internal.EntityTag;
import io.s3integrity.internal.Numbers;
import io.s3integrity.internal.S3Limits;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderValues;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.internal.xml.BoundedXml;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads the list of parts in the body of a CompleteMultipartUpload. */
final class CompleteXml {
  /** Over twice the length of 10000 indented parts with SHA-512 checksums. */
  private static final int MAX_LENGTH = 8 << 20;

  /** No part has a longer ETag, so more would be kept only to be quoted in an error. */
  private static final int MAX_ETAG_LENGTH = 256;

  private static final int MAX_NUMBER_DIGITS = 9;
  private static final String CHECKSUM = "Checksum";

  private CompleteXml() {}

  static List<ListedPart> parse(InputStream body) throws IOException {
    BoundedXml xml =
        BoundedXml.read(
            body,
            MAX_LENGTH,
            MultipartException::new,
            S3Errors.invalidRequest("You must specify at least one part"));
    xml.require(xml.name().endsWith("MultipartUpload"));
    List<ListedPart> parts = new ArrayList<>();
    while (xml.nextChild()) {
      xml.require(xml.name().equals("Part") && parts.size() < S3Limits.MAX_PARTS);
      parts.add(readPart(xml));
    }
    xml.end();
    xml.require(!parts.isEmpty());
    return List.copyOf(parts);
  }

  private static ListedPart readPart(BoundedXml xml) throws IntegrityException {
    String number = null;
    String etag = null;
    Checksum checksum = null;
    while (xml.nextChild()) {
      String name = xml.name();
      String text = xml.text().strip();
      // Other elements, such as the Size of a part copied from ListParts, say nothing to check.
      if (name.equals("PartNumber")) {
        xml.require(number == null && isInteger(text));
        number = text;
      } else if (name.equals("ETag")) {
        xml.require(etag == null);
        etag = Text.cap(EntityTag.withoutQuotes(text), MAX_ETAG_LENGTH);
      } else if (name.startsWith(CHECKSUM)) {
        checksum = checksum(name, text, checksum == null);
      }
    }
    if (number == null || etag == null) {
      throw xml.malformed();
    }
    return new ListedPart(partNumber(number), etag, Optional.ofNullable(checksum));
  }

  private static boolean isInteger(String text) {
    String digits = Numbers.isNegative(text) ? text.substring(1) : text;
    return digits.length() <= MAX_NUMBER_DIGITS && Numbers.parse(digits).isPresent();
  }

  private static int partNumber(String text) throws MultipartException {
    int number = (int) Numbers.parse(text).orElse(0);
    if (number < 1) {
      throw new MultipartException(
          S3Errors.invalidArgument("PartNumber must be >= 1", "PartNumber", text));
    }
    return number;
  }

  private static Checksum checksum(String element, String text, boolean first)
      throws MultipartException {
    return ChecksumAlgorithm.fromName(element.substring(CHECKSUM.length()))
        .filter(algorithm -> first)
        .flatMap(algorithm -> HeaderValues.plainChecksum(algorithm, text))
        .orElseThrow(
            () ->
                new MultipartException(
                    S3Errors.invalidArgument(
                        "Invalid Base64 or multiple checksums present in request",
                        CHECKSUM,
                        text)));
  }
}

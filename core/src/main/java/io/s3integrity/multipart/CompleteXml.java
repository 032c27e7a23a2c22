package io.s3integrity.multipart;

import static java.nio.charset.StandardCharsets.UTF_8;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.error.MultipartException;
import io.s3integrity.error.S3Error;
import io.s3integrity.internal.S3Limits;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderValues;
import io.s3integrity.internal.header.S3Errors;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads the list of parts in the body of a CompleteMultipartUpload. */
final class CompleteXml {
  /** Over twice the length of 10000 indented parts with SHA-512 checksums. */
  private static final int MAX_LENGTH = 8 << 20;

  private static final String CHECKSUM = "Checksum";

  private CompleteXml() {}

  static List<ListedPart> parse(InputStream body) throws IOException {
    byte[] bytes = body.readNBytes(MAX_LENGTH + 1);
    if (bytes.length == 0) {
      throw new MultipartException(S3Errors.invalidRequest("You must specify at least one part"));
    }
    if (bytes.length > MAX_LENGTH) {
      throw new MultipartException(
          S3Error.of(400, "MaxMessageLengthExceeded", "Your request was too big."));
    }
    // Decoded here because the JDK's parser prints to stderr when it meets a bad byte.
    String text = new String(bytes, UTF_8).replaceFirst("^\uFEFF?\\s*", "");
    require(!text.contains("<!DOCTYPE"));
    try {
      return readParts(newReader(text));
    } catch (XMLStreamException e) {
      throw malformed();
    }
  }

  private static XMLStreamReader newReader(String text) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    return factory.createXMLStreamReader(new StringReader(text));
  }

  private static List<ListedPart> readParts(XMLStreamReader xml)
      throws XMLStreamException, MultipartException {
    xml.nextTag();
    require(xml.getLocalName().endsWith("MultipartUpload"));
    List<ListedPart> parts = new ArrayList<>();
    while (xml.nextTag() == START_ELEMENT) {
      require(xml.getLocalName().equals("Part") && parts.size() < S3Limits.MAX_PARTS);
      parts.add(readPart(xml));
    }
    while (xml.hasNext()) {
      xml.next();
    }
    require(!parts.isEmpty());
    return List.copyOf(parts);
  }

  private static ListedPart readPart(XMLStreamReader xml)
      throws XMLStreamException, MultipartException {
    String number = null;
    String etag = null;
    Checksum checksum = null;
    while (xml.nextTag() == START_ELEMENT) {
      String name = xml.getLocalName();
      String text = xml.getElementText().strip();
      // Other elements, such as the Size of a part copied from ListParts, say nothing to check.
      if (name.equals("PartNumber")) {
        require(number == null);
        number = text;
      } else if (name.equals("ETag")) {
        require(etag == null);
        etag = Text.unquote(text);
      } else if (name.startsWith(CHECKSUM)) {
        checksum = checksum(name, text, checksum == null);
      }
    }
    if (number == null || etag == null) {
      throw malformed();
    }
    return new ListedPart(partNumber(number), etag, Optional.ofNullable(checksum));
  }

  private static int partNumber(String text) throws MultipartException {
    require(text.matches("-?[0-9]{1,9}"));
    int number = Integer.parseInt(text);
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

  private static void require(boolean wellFormed) throws MultipartException {
    if (!wellFormed) {
      throw malformed();
    }
  }

  private static MultipartException malformed() {
    return new MultipartException(
        S3Error.of(
            400,
            "MalformedXML",
            "The XML you provided was not well-formed or did not validate against our published schema"));
  }
}

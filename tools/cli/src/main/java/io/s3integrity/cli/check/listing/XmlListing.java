package io.s3integrity.cli.check.listing;

import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import com.ctc.wstx.api.WstxInputProperties;
import com.ctc.wstx.stax.WstxInputFactory;
import io.s3integrity.cli.values.SavedFileException;
import io.s3integrity.cli.values.Words;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Optional;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads the responses to ListObjects and ListObjectVersions, one page after another. */
final class XmlListing {
  private final Listing listing;
  private final PageSequence pages = new PageSequence();

  XmlListing(Listing listing) {
    this.listing = listing;
  }

  void read(Reader text) throws IOException {
    // The JDK's parser takes only one document, and no reference to a control character.
    var factory = new WstxInputFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(
        WstxInputProperties.P_INPUT_PARSING_MODE, WstxInputProperties.PARSING_MODE_DOCUMENTS);
    factory.setProperty(WstxInputProperties.P_ALLOW_XML11_ESCAPED_CHARS_IN_XML10, true);
    factory.getConfig().doParseLazily(false);
    try {
      readPages(factory.createXMLStreamReader(text));
    } catch (XMLStreamException e) {
      if (e.getCause() instanceof IOException cause) {
        throw cause;
      }
      throw new ListingException(
          "its XML is cut or malformed: "
              + String.valueOf(e.getMessage())
                  .replaceAll("\\s+at \\[row,col.*\\[(\\d+),.*", " in line $1"),
          e);
    }
    pages.requireLast();
  }

  private void readPages(XMLStreamReader xml) throws IOException, XMLStreamException {
    boolean hasPage = false;
    while (xml.hasNext()) {
      if (xml.next() == START_ELEMENT) {
        hasPage = true;
        try {
          readPage(xml);
        } catch (SavedFileException e) {
          throw e.at("line " + xml.getLocation().getLineNumber());
        }
      }
    }
    if (!hasPage) {
      throw new ListingException("its XML is cut: it has no element");
    }
  }

  /** The objects wait for the page's end, since EncodingType can come after them. */
  private void readPage(XMLStreamReader xml) throws IOException, XMLStreamException {
    requireListing(xml);
    var page = new ListingFields();
    try (var objects = new DiskSpool<>(ListedObject::readFrom);
        var folders = new DiskSpool<>(ListedObject::readFrom)) {
      while (nextChild(xml)) {
        String name = Words.normal(xml.getLocalName());
        switch (name) {
          case "contents", "version" -> add(children(xml), "key", objects);
          case "commonprefixes" -> add(children(xml), "prefix", folders);
          default -> page.put(name, text(xml));
        }
      }
      boolean encoded = page.text("encodingtype").isPresent();
      objects.forEach(object -> listing.add(object.withNames(List.of(key(object, encoded)))));
      folders.forEach(folder -> listing.addHiddenFolder(key(folder, encoded)));
    }
    pages.add(page);
  }

  private static void requireListing(XMLStreamReader xml)
      throws ListingException, XMLStreamException {
    String root = xml.getLocalName();
    if (root.equals("Error")) {
      ListingFields error = children(xml);
      throw ListingException.errorDocument(
          error.text("code").orElse("no code")
              + error.text("message").map(": "::concat).orElse(""));
    }
    if (!root.equals("ListBucketResult") && !root.equals("ListVersionsResult")) {
      throw ListingException.unsupported(
          "it is XML of " + Words.quote(root) + ", and no ListBucketResult");
    }
  }

  private static String key(ListedObject object, boolean encoded) throws ListingException {
    return encoded ? ListingFields.urlDecoded(object.name()) : object.name();
  }

  private static void add(ListingFields fields, String element, DiskSpool<ListedObject> to)
      throws IOException {
    Optional<ListedObject> object = fields.toObject(List.of(fields.key(element)));
    if (object.isPresent()) {
      to.add(object.get());
    }
  }

  private static ListingFields children(XMLStreamReader xml) throws XMLStreamException {
    var fields = new ListingFields();
    while (nextChild(xml)) {
      fields.put(Words.normal(xml.getLocalName()), text(xml));
    }
    return fields;
  }

  private static boolean nextChild(XMLStreamReader xml) throws XMLStreamException {
    return xml.nextTag() == START_ELEMENT;
  }

  /** Reads to the element's end, and returns the text directly in it. */
  private static String text(XMLStreamReader xml) throws XMLStreamException {
    var text = new StringBuilder();
    for (int depth = 1; depth > 0; ) {
      int event = xml.next();
      depth += event == START_ELEMENT ? 1 : event == END_ELEMENT ? -1 : 0;
      if (depth == 1 && (xml.isCharacters() || event == XMLStreamReader.CDATA)) {
        text.append(xml.getText());
      }
    }
    return text.toString();
  }
}

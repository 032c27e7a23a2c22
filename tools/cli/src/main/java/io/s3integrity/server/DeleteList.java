package io.s3integrity.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** The body of a DeleteObjects. */
record DeleteList(List<String> keys, boolean quiet) {
  private static final int MAX_KEYS = 1000;

  static DeleteList parse(InputStream body) throws IOException {
    List<String> keys = new ArrayList<>();
    boolean quiet = false;
    try {
      XMLStreamReader xml = open(body);
      xml.nextTag();
      xml.require(XMLStreamReader.START_ELEMENT, null, "Delete");
      while (xml.nextTag() == XMLStreamReader.START_ELEMENT) {
        switch (xml.getLocalName()) {
          case "Object" -> keys.add(readKey(xml));
          case "Quiet" -> quiet = Boolean.parseBoolean(xml.getElementText().strip());
          default -> throw malformed();
        }
      }
      while (xml.hasNext()) {
        xml.next();
      }
    } catch (XMLStreamException | CharacterCodingException e) {
      throw malformed();
    }
    if (keys.isEmpty() || keys.size() > MAX_KEYS) {
      throw malformed();
    }
    return new DeleteList(List.copyOf(keys), quiet);
  }

  private static XMLStreamReader open(InputStream body) throws IOException, XMLStreamException {
    String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(body.readAllBytes())).toString();
    // Even with DTDs off, the JDK's parser throws unchecked exceptions for some.
    if (text.contains("<!DOCTYPE")) {
      throw malformed();
    }
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    return factory.createXMLStreamReader(new StringReader(text.replaceFirst("^\uFEFF?\\s*", "")));
  }

  private static String readKey(XMLStreamReader xml) throws XMLStreamException, Refusal {
    Optional<String> key = Optional.empty();
    while (xml.nextTag() == XMLStreamReader.START_ELEMENT) {
      switch (xml.getLocalName()) {
        case "Key" -> key = Optional.of(xml.getElementText());
        case "VersionId" -> requireOnlyVersion(xml.getElementText().strip());
        case "ETag", "Size", "LastModifiedTime" ->
            throw Refusal.notImplemented("conditions in DeleteObjects");
        default -> throw malformed();
      }
    }
    return key.orElseThrow(DeleteList::malformed);
  }

  private static void requireOnlyVersion(String version) throws Refusal {
    if (!version.isEmpty() && !version.equals("null")) {
      throw Refusal.invalidArgument("VersionId", version);
    }
  }

  private static Refusal malformed() {
    return Refusal.badRequest(
        "MalformedXML",
        "The XML you provided was not well-formed or did not validate against our published schema");
  }
}

package io.s3integrity.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** The body of a DeleteObjects. */
record DeleteList(List<String> keys, boolean quiet) {
  private static final int MAX_KEYS = 1000;

  static DeleteList parse(InputStream body) throws IOException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    List<String> keys = new ArrayList<>();
    boolean quiet = false;
    try {
      String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(body.readAllBytes())).toString();
      XMLStreamReader xml =
          factory.createXMLStreamReader(new StringReader(text.replaceFirst("^\uFEFF?\\s*", "")));
      xml.nextTag();
      xml.require(XMLStreamReader.START_ELEMENT, null, "Delete");
      while (xml.hasNext() && keys.size() <= MAX_KEYS) {
        if (xml.next() == XMLStreamReader.START_ELEMENT) {
          switch (xml.getLocalName()) {
            case "Key" -> keys.add(xml.getElementText());
            case "Quiet" -> quiet = Boolean.parseBoolean(xml.getElementText().strip());
            case "VersionId" -> requireOnlyVersion(xml.getElementText().strip());
            case "Object" -> {}
            default -> throw Refusal.notImplemented("the element " + xml.getLocalName());
          }
        }
      }
    } catch (XMLStreamException | CharacterCodingException e) {
      throw malformed();
    }
    if (keys.isEmpty() || keys.size() > MAX_KEYS) {
      throw malformed();
    }
    return new DeleteList(List.copyOf(keys), quiet);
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

package io.s3integrity.internal.xml;

import static javax.xml.stream.XMLStreamConstants.CDATA;
import static javax.xml.stream.XMLStreamConstants.CHARACTERS;
import static javax.xml.stream.XMLStreamConstants.END_DOCUMENT;
import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.PROCESSING_INSTRUCTION;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.S3Error;
import io.s3integrity.internal.header.S3Errors;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Walks a client's XML in time and memory that are linear in its length. The JDK's parser keeps
 * every name that it meets, buffers each tag and comment whole, and compares each namespace of a
 * tag with all the others, so each of those has a bound far above what S3's documents need.
 */
public final class BoundedXml {
  private static final int MAX_DISTINCT_NAMES = 128;
  private static final int MAX_NAME_LENGTH = 256;
  private static final int MAX_DEPTH = 16;
  private static final int MAX_ATTRIBUTES = 16;
  private static final int MAX_TEXT_LENGTH = 4096;

  private final XmlText text;
  private final XMLStreamReader xml;
  private final Function<S3Error, IntegrityException> refusals;
  private final Set<String> names = new HashSet<>();

  private BoundedXml(XmlText text, Function<S3Error, IntegrityException> refusals)
      throws IntegrityException {
    this.text = text;
    this.refusals = refusals;
    try {
      xml = newFactory().createXMLStreamReader(text);
    } catch (XMLStreamException e) {
      throw malformed();
    }
  }

  /**
   * Reads a body to its end, so that a verifying stream gives its verdict first, and moves to the
   * root element.
   *
   * @param refusals makes the operation's exception for an error
   * @param ifEmpty the error for a body of no bytes
   */
  public static BoundedXml read(
      InputStream body,
      int maxBytes,
      Function<S3Error, IntegrityException> refusals,
      S3Error ifEmpty)
      throws IOException {
    var bytes = new PagedBytes(body, maxBytes + 1);
    if (bytes.length() == 0) {
      throw refusals.apply(ifEmpty);
    }
    if (bytes.length() > maxBytes) {
      throw refusals.apply(S3Errors.tooLong());
    }
    var xml = new BoundedXml(new XmlText(bytes), refusals);
    // Even with DTDs off, the JDK's parser throws unchecked exceptions for some.
    xml.require(!XmlText.mentionsDoctype(bytes) && xml.nextChild());
    return xml;
  }

  /** Returns S3's error for XML that it cannot use. */
  public static S3Error malformedError() {
    return S3Error.of(
        400,
        "MalformedXML",
        "The XML you provided was not well-formed or did not validate against our published schema");
  }

  private static XMLInputFactory newFactory() {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    // Newer JDKs count each &amp; against these. Without a DTD no entity can grow.
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    return factory;
  }

  /** Returns the current element's name, without any prefix. */
  public String name() {
    return xml.getLocalName();
  }

  /** Moves to the next child element, or to the end of the parent if there is none. */
  public boolean nextChild() throws IntegrityException {
    int event;
    while ((event = next()) != START_ELEMENT && event != END_ELEMENT && event != END_DOCUMENT) {
      require(!isText(event) || xml.isWhiteSpace());
    }
    return event == START_ELEMENT;
  }

  /** Returns the text of an element that has no children, and moves to its end. */
  public String text() throws IntegrityException {
    var content = new StringBuilder();
    for (int event; (event = next()) != END_ELEMENT; ) {
      require(event != START_ELEMENT);
      if (isText(event)) {
        require(content.length() + xml.getTextLength() <= MAX_TEXT_LENGTH);
        content.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
      }
    }
    return content.toString();
  }

  /** Moves to the end of the current element, whatever it holds. */
  public void skip() throws IntegrityException {
    for (int depth = 1; depth > 0; ) {
      int event = next();
      depth += event == START_ELEMENT ? 1 : event == END_ELEMENT ? -1 : 0;
      require(depth <= MAX_DEPTH);
    }
  }

  /** Checks what follows the end of the root element. */
  public void end() throws IntegrityException {
    require(!nextChild());
  }

  /** Refuses the document as malformed unless a condition holds. */
  public void require(boolean condition) throws IntegrityException {
    if (!condition) {
      throw malformed();
    }
  }

  public IntegrityException malformed() {
    return refusals.apply(malformedError());
  }

  private static boolean isText(int event) {
    return event == CHARACTERS || event == CDATA;
  }

  private int next() throws IntegrityException {
    int event;
    try {
      text.startToken();
      event = xml.next();
    } catch (XMLStreamException e) {
      throw malformed();
    }
    if (event == START_ELEMENT) {
      countNamesOfTag();
    } else if (event == PROCESSING_INSTRUCTION) {
      count(xml.getPITarget());
    }
    return event;
  }

  private void countNamesOfTag() throws IntegrityException {
    require(xml.getAttributeCount() + xml.getNamespaceCount() <= MAX_ATTRIBUTES);
    count(xml.getLocalName());
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      count(xml.getAttributeLocalName(i));
    }
    for (int i = 0; i < xml.getNamespaceCount(); i++) {
      count(xml.getNamespacePrefix(i));
      count(xml.getNamespaceURI(i));
    }
  }

  private void count(@Nullable String name) throws IntegrityException {
    if (name != null && names.add(name)) {
      require(names.size() <= MAX_DISTINCT_NAMES && name.length() <= MAX_NAME_LENGTH);
    }
  }
}

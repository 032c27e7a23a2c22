package io.s3integrity.internal.form;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.xml.BoundedXml;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** A form has its tags as XML, where a PutObject has them in a header that looks like a query. */
public final class TaggingField {
  private TaggingField() {}

  public static String asHeader(String field) throws IntegrityException {
    if (field.isBlank()) {
      return "";
    }
    BoundedXml xml = open(field.getBytes(UTF_8));
    xml.require(xml.name().equals("Tagging") && xml.nextChild() && xml.name().equals("TagSet"));
    var header = new StringJoiner("&");
    while (xml.nextChild()) {
      xml.require(xml.name().equals("Tag"));
      Map<String, String> tag = new HashMap<>();
      while (xml.nextChild()) {
        xml.require(tag.put(xml.name(), Text.escapeInUrl(xml.text())) == null);
      }
      xml.require(tag.keySet().equals(Set.of("Key", "Value")));
      header.add(tag.get("Key") + "=" + tag.get("Value"));
    }
    xml.require(!xml.nextChild());
    xml.end();
    return header.toString();
  }

  private static BoundedXml open(byte[] bytes) throws IntegrityException {
    try {
      return BoundedXml.read(
          new ByteArrayInputStream(bytes),
          bytes.length,
          RequestRefusedException::new,
          BoundedXml.malformedError());
    } catch (IOException e) {
      throw IntegrityException.answerTo(e);
    }
  }
}

package io.s3integrity.testkit.internal.wire;

import io.s3integrity.testkit.Algorithm;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The inside of an XML element. The contract reads only plain text from elements that it names. */
public record XmlElement(String text) {
  /** Returns the text of the first element of this name, at any depth. */
  public Optional<String> value(String name) {
    Matcher element = Pattern.compile(start(name) + "([^<]+)<").matcher(text);
    return element.find() ? Optional.of(unescape(element.group(1).strip())) : Optional.empty();
  }

  public Optional<String> etag() {
    return value("ETag").map(etag -> etag.replace("\"", ""));
  }

  public Optional<String> checksum(Optional<Algorithm> algorithm) {
    return algorithm.flatMap(each -> value("Checksum" + each));
  }

  public List<XmlElement> all(String name) {
    return Pattern.compile(start(name) + "(.*?)</" + name + "\\s*>", Pattern.DOTALL)
        .matcher(text)
        .results()
        .map(element -> new XmlElement(element.group(1)))
        .toList();
  }

  /** Returns the first element of this name, which has nothing in it if it is absent. */
  public XmlElement first(String name) {
    return all(name).stream().findFirst().orElse(new XmlElement(""));
  }

  private static String start(String name) {
    return "<" + name + "(?:\\s[^<>]*)?>";
  }

  private static String unescape(String xml) {
    return xml.replace("&lt;", "<")
        .replace("&gt;", ">")
        .replaceAll("&quot;|&#34;|&#x22;", "\"")
        .replaceAll("&apos;|&#39;|&#x27;", "'")
        .replaceAll("&#43;|&#x2[bB];", "+")
        .replace("&amp;", "&");
  }
}

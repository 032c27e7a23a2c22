package io.s3integrity.call;

import io.s3integrity.internal.Text;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;

/** Writes one of S3's response documents. */
final class ResponseXml {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss'.000Z'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private final String root;
  private final StringBuilder text = new StringBuilder();

  ResponseXml(String root) {
    this.root = root;
  }

  ResponseXml add(String name, Object value) {
    text.append('<').append(name).append('>').append(Text.escapeXml(value.toString()));
    text.append("</").append(name).append('>');
    return this;
  }

  ResponseXml add(Map<String, String> elements) {
    elements.forEach(this::add);
    return this;
  }

  ResponseXml add(Address address) {
    return add("Bucket", address.bucket()).add("Key", address.key());
  }

  ResponseXml add(ResponseXml child) {
    text.append('<').append(child.root).append('>').append(child.text);
    text.append("</").append(child.root).append('>');
    return this;
  }

  ResponseXml addLastModified(StoredObject object) {
    return add("LastModified", TIME.format(object.lastModified()));
  }

  Answer toAnswer() {
    return toAnswer(Map.of());
  }

  Answer toAnswer(Map<String, String> headers) {
    return toAnswer(200, headers);
  }

  Answer toAnswer(int status, Map<String, String> headers) {
    String document =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<%s xmlns=\"http://s3.amazonaws.com/doc/2006-03-01/\">%s</%s>"
            .formatted(root, text, root);
    return Answer.xml(status, document, headers);
  }
}

package io.s3integrity.error;

import io.s3integrity.internal.Require;
import io.s3integrity.internal.Text;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * An S3 error response. Hosts can use it for their own errors too:
 *
 * <pre>{@code
 * S3Error.of(404, "NoSuchKey", "The specified key does not exist.").with("Key", key).toXml()
 * }</pre>
 *
 * @param status the HTTP status
 * @param code S3's error code, such as {@code BadDigest}
 * @param message the text of the {@code Message} element
 * @param details further elements, in order. Values are cut at 2048 characters
 */
public record S3Error(int status, String code, String message, Map<String, String> details)
    implements Serializable {
  private static final int MAX_VALUE_LENGTH = 2048;
  private static final Pattern ELEMENT_NAME = Pattern.compile("[A-Za-z][A-Za-z0-9-]*");

  /**
   * Copies the details.
   *
   * @throws IllegalArgumentException if a detail's name is not a plain XML name
   */
  public S3Error {
    var copy = new LinkedHashMap<String, String>();
    details.forEach(
        (name, value) -> {
          Require.that(ELEMENT_NAME.matcher(name).matches(), "Not an element name: " + name);
          copy.put(name, Text.cap(value, MAX_VALUE_LENGTH));
        });
    details = Collections.unmodifiableMap(copy);
    message = Text.cap(message, MAX_VALUE_LENGTH);
  }

  /** Returns an error without details. */
  public static S3Error of(int status, String code, String message) {
    return new S3Error(status, code, message, Map.of());
  }

  /** Returns this error with one more element, such as {@code RequestId}. */
  public S3Error with(String element, Object value) {
    var more = new LinkedHashMap<>(details);
    more.put(element, value.toString());
    return new S3Error(status, code, message, more);
  }

  /** Returns the response body, to be sent as UTF-8 with the type {@code application/xml}. */
  public String toXml() {
    var xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Error>");
    append(xml, "Code", code);
    append(xml, "Message", message);
    details.forEach((name, value) -> append(xml, name, value));
    return xml.append("</Error>").toString();
  }

  private static void append(StringBuilder xml, String name, String value) {
    xml.append('<').append(name).append('>').append(Text.escapeXml(value));
    xml.append("</").append(name).append('>');
  }
}

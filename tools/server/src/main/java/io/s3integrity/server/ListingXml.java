package io.s3integrity.server;

import io.s3integrity.call.Answer;
import io.s3integrity.call.OtherCall;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.regex.Pattern;

/** Builds the document of a call about buckets or listings. */
final class ListingXml {
  private static final Pattern NOT_IN_XML =
      Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\uFFFE\\uFFFF]");

  private final String root;
  private final StringBuilder text = new StringBuilder();
  private final Deque<String> open = new ArrayDeque<>();

  ListingXml(String root) {
    this.root = root;
  }

  ListingXml open(String name) {
    open.push(name);
    text.append('<').append(name).append('>');
    return this;
  }

  ListingXml close() {
    text.append("</").append(open.pop()).append('>');
    return this;
  }

  ListingXml add(String name, Object value) {
    open(name);
    // The JDK's writer leaves CR and control characters as they are, which readers change or
    // refuse.
    text.append(
        NOT_IN_XML
            .matcher(value.toString())
            .replaceAll("\uFFFD")
            .replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replace("\r", "&#13;"));
    return close();
  }

  ListingXml add(Map<String, String> elements) {
    elements.forEach(this::add);
    return this;
  }

  Answer answer(OtherCall call) throws IOException {
    return call.answerXml(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<%s xmlns=\"http://s3.amazonaws.com/doc/2006-03-01/\">%s</%s>"
            .formatted(root, text, root));
  }
}

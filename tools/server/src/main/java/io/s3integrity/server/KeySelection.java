package io.s3integrity.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;

/**
 * The parameters that every listing has: which keys it takes, and how it groups and spells them.
 */
record KeySelection(String prefix, Optional<String> delimiter, boolean urlEncoded) {
  static final Comparator<String> UTF8_ORDER =
      Comparator.comparing(key -> key.getBytes(UTF_8), Arrays::compareUnsigned);

  static KeySelection of(ListRequest request) {
    return new KeySelection(
        request.parameter("prefix").orElse(""),
        request.parameter("delimiter").filter(text -> !text.isEmpty()),
        request.parameter("encoding-type").isPresent());
  }

  static String percentEncode(String name) {
    return URLEncoder.encode(name, UTF_8).replace("+", "%20").replace("%2F", "/");
  }

  boolean takes(String key) {
    return key.startsWith(prefix);
  }

  /** Returns the common prefix that is listed in place of this key. */
  Optional<String> commonPrefix(String key) {
    return delimiter
        .filter(each -> key.indexOf(each, prefix.length()) >= 0)
        .map(each -> key.substring(0, key.indexOf(each, prefix.length()) + each.length()));
  }

  String encode(String name) {
    return urlEncoded ? percentEncode(name) : name;
  }

  void describe(ListingXml xml) {
    xml.add("Prefix", encode(prefix));
    delimiter.ifPresent(value -> xml.add("Delimiter", encode(value)));
    if (urlEncoded) {
      xml.add("EncodingType", "url");
    }
  }

  void addCommonPrefix(ListingXml xml, String name) {
    xml.open("CommonPrefixes").add("Prefix", encode(name)).close();
  }
}

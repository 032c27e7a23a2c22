package io.s3integrity.cli.check.listing;

import static io.s3integrity.cli.values.Words.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.cli.values.StatedDigests;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The members, elements or columns of one object or page, which mean the same in each format. */
final class ListingFields {
  /** S3's keys have up to 1024 bytes, and URL encoding triples that. */
  private static final int MAX_LENGTH = 8192;

  /** Data frames write 5.0, but 5.000 may be five thousand. */
  private static final Pattern SIZE = Pattern.compile("(\\d{1,18})(?:[.,]00?)?");

  private static final char PICTURE_OF_NUL = '\u2400';

  private final Map<String, String> values = new HashMap<>();

  void put(String normalName, String value) {
    values.put(normalName, value);
  }

  void forEach(BiConsumer<String, String> action) {
    values.forEach(action);
  }

  boolean has(String name) {
    return values.containsKey(name);
  }

  /** Returns a value without blanks around it, unless nothing else is in it. */
  Optional<String> text(String name) {
    return Optional.ofNullable(values.get(name)).map(String::strip).filter(text -> !text.isEmpty());
  }

  Optional<String> firstText(String... names) {
    for (String name : names) {
      Optional<String> text = text(name);
      if (text.isPresent()) {
        return text;
      }
    }
    return Optional.empty();
  }

  /** Returns a key or path, whose blanks are part of it. */
  String key(String name) throws ListingException {
    String key = values.get(name);
    if (key == null || key.isEmpty()) {
      throw new ListingException("an object has no key");
    }
    return key;
  }

  Optional<Boolean> flag(String name) throws ListingException {
    Optional<String> text = text(name).map(each -> each.toLowerCase(Locale.ROOT));
    if (text.isPresent() && !Set.of("true", "false", "1", "0").contains(text.get())) {
      throw new ListingException(name + " is " + quote(text.get()) + ", and not true or false");
    }
    return text.map(each -> each.equals("true") || each.equals("1"));
  }

  boolean isFolder() throws ListingException {
    return flag("isdir").orElse(false)
        || text("type").filter(Set.of("folder", "directory")::contains).isPresent();
  }

  /** Returns the object, unless this is a folder, an old version or a delete marker. */
  Optional<ListedObject> toObject(List<String> names) throws ListingException {
    if (!flag("islatest").orElse(true) || flag("isdeletemarker").orElse(false) || isFolder()) {
      return Optional.empty();
    }
    StatedDigests digests = DigestFields.read(this);
    if (names.get(0).length() > MAX_LENGTH || digests.hash().orElse("").length() > MAX_LENGTH) {
      throw new ListingException("the entry of " + quote(names.get(0)) + " is too long for S3");
    }
    return Optional.of(new ListedObject(names, size(), digests, Optional.empty()));
  }

  /** Decodes a key as S3 encodes it, with + for a space. */
  static String urlDecoded(String key) throws ListingException {
    try {
      return URLDecoder.decode(key, UTF_8);
    } catch (IllegalArgumentException e) {
      throw new ListingException("the key " + quote(key) + " should be URL-encoded, and is not", e);
    }
  }

  /** Returns a name, and what it was if rclone has put pictures for its control characters. */
  static List<String> asListedByRclone(String name) {
    char[] restored = name.toCharArray();
    for (int i = 0; i < restored.length; i++) {
      int code = restored[i] - PICTURE_OF_NUL;
      restored[i] = code >= 0 && code < ' ' ? (char) code : code == 0x21 ? '\177' : restored[i];
    }
    return Stream.of(name, new String(restored)).distinct().toList();
  }

  private OptionalLong size() throws ListingException {
    // rclone writes -1 for a size that it does not know.
    Optional<String> size = text("size").filter(text -> !text.equals("-1"));
    if (size.isEmpty()) {
      return OptionalLong.empty();
    }
    Matcher number = SIZE.matcher(size.get());
    if (!number.matches()) {
      throw new ListingException(
          "the size "
              + quote(size.get())
              + " is no plain number of bytes. A spreadsheet may have rounded or formatted it");
    }
    return OptionalLong.of(Long.parseLong(number.group(1)));
  }
}

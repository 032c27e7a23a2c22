package io.s3integrity.internal;

import java.util.ArrayList;
import java.util.List;

/**
 * The value of {@code If-Match} or one of its relatives: {@code *}, or a list of entity tags.
 *
 * @param isAny whether the value is {@code *}. Among other tags, that is a tag like them
 */
public record EntityTags(boolean isAny, List<EntityTag> tags) {
  /** Splits at commas, except inside quotes (RFC 9110 8.8.3). */
  public static EntityTags parse(String value) {
    List<String> items = new ArrayList<>();
    boolean quoted = false;
    int start = 0;
    for (int i = 0; i <= value.length(); i++) {
      if (i == value.length() || (value.charAt(i) == ',' && !quoted)) {
        items.add(Text.stripBlanks(value.substring(start, i)));
        start = i + 1;
      } else {
        quoted ^= value.charAt(i) == '"';
      }
    }
    items.removeIf(String::isEmpty);
    return new EntityTags(
        !items.isEmpty() && items.stream().allMatch("*"::equals),
        items.stream().map(EntityTag::parse).toList());
  }

  /** Tells whether the value is a star in quotes, as clients that quote every tag send it. */
  public boolean isQuotedStar() {
    return !isAny && tags.equals(List.of(new EntityTag("*", false)));
  }

  /** Compares as {@code If-Match} does, with an object's unquoted tag. */
  public boolean stronglyMatch(String etag) {
    return isAny || tags.stream().anyMatch(tag -> tag.stronglyMatches(etag));
  }

  /** Compares as {@code If-None-Match} does, with an object's unquoted tag. */
  public boolean weaklyMatch(String etag) {
    return isAny || tags.stream().anyMatch(tag -> tag.text().equals(etag));
  }
}

package io.s3integrity.internal.header;

import io.s3integrity.internal.Text;
import java.util.ArrayList;
import java.util.List;

/** The value of {@code If-Match} or one of its relatives: {@code *}, or a list of entity tags. */
public final class EntityTags {
  private final List<String> items = new ArrayList<>();

  /** Splits at commas, except inside quotes (RFC 9110 8.8.3). S3 takes bare tags too. */
  public EntityTags(String value) {
    boolean quoted = false;
    int start = 0;
    for (int i = 0; i < value.length(); i++) {
      quoted ^= value.charAt(i) == '"';
      if (value.charAt(i) == ',' && !quoted) {
        add(value.substring(start, i));
        start = i + 1;
      }
    }
    add(value.substring(start));
  }

  private void add(String item) {
    String tag = Text.stripBlanks(item);
    if (!tag.isEmpty()) {
      items.add(tag);
    }
  }

  /** Tells whether an object with this unquoted tag is meant. Only a lone {@code *} means any. */
  public boolean matches(String etag, boolean weakAllowed) {
    boolean isAny = !items.isEmpty() && items.stream().allMatch("*"::equals);
    return isAny
        || items.stream()
            .map(item -> weakAllowed && item.startsWith("W/") ? item.substring(2) : item)
            .anyMatch(item -> Text.unquote(item).equals(etag));
  }
}

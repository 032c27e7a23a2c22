package io.s3integrity.internal.header;

import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.S3Error;
import io.s3integrity.internal.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Headers by lower-case name, with blanks stripped from the values. Immutable. */
public final class HeaderIndex {
  /** Takes the lines for a new index, or an index that exists already. */
  private static final class Collector implements BiConsumer<String, String> {
    private @Nullable HeaderIndex index;
    private boolean isShared;

    @Override
    public void accept(String name, String value) {
      HeaderIndex own = index;
      if (own == null || isShared) {
        own = new HeaderIndex();
        if (index != null) {
          index.forEach(own::add);
        }
        index = own;
        isShared = false;
      }
      own.add(name, value);
    }
  }

  private static final HeaderIndex EMPTY = new HeaderIndex();

  private final Map<String, String> values = new LinkedHashMap<>();
  private final Map<String, List<String>> repeated = new HashMap<>();

  private HeaderIndex() {}

  /** Given the {@link #forEach} of an index, it returns that index, so a head is read only once. */
  public static HeaderIndex of(Consumer<BiConsumer<String, String>> headers) {
    var collector = new Collector();
    headers.accept(collector);
    HeaderIndex index = collector.index == null ? EMPTY : collector.index;
    if (!collector.isShared && !index.repeated.isEmpty()) {
      index.repeated.forEach((name, lines) -> index.values.put(name, String.join(", ", lines)));
    }
    return index;
  }

  private void add(String name, String value) {
    String key = Text.lowerCase(name);
    String text = Text.stripBlanks(value);
    String first = values.putIfAbsent(key, text);
    if (first != null) {
      repeated.computeIfAbsent(key, unused -> new ArrayList<>(List.of(first))).add(text);
    }
  }

  /** Gives each line to the action, with those of one name together. */
  public void forEach(BiConsumer<String, String> action) {
    if (action instanceof Collector collector && collector.index == null) {
      collector.index = this;
      collector.isShared = true;
    } else {
      values.keySet().forEach(name -> lines(name).forEach(line -> action.accept(name, line)));
    }
  }

  /** Repeated lines are joined by ", " as HTTP allows, which makes a single value malformed. */
  public Optional<String> get(String name) {
    return Optional.ofNullable(values.get(name));
  }

  /** Returns the value of each line of this name, in the order of arrival. */
  public List<String> lines(String name) {
    String value = values.get(name);
    if (value == null) {
      return List.of();
    }
    List<String> lines = repeated.get(name);
    return lines == null ? List.of(value) : List.copyOf(lines);
  }

  public boolean has(String name) {
    return values.containsKey(name);
  }

  /** Returns what {@link #get} gives for each name. */
  public Map<String, String> asMap() {
    return Collections.unmodifiableMap(values);
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(values.keySet());
  }

  /** Returns the items of a comma-separated header, without empty ones. */
  public List<String> list(String name) {
    String value = values.get(name);
    if (value == null || value.isEmpty()) {
      return List.of();
    }
    if (value.indexOf(',') < 0) {
      return List.of(value);
    }
    return Arrays.stream(value.split(","))
        .map(Text::stripBlanks)
        .filter(item -> !item.isEmpty())
        .toList();
  }

  /** Tells whether a comma-separated header has this item, in any case. */
  public boolean lists(String name, String item) {
    for (String each : list(name)) {
      if (each.equalsIgnoreCase(item)) {
        return true;
      }
    }
    return false;
  }

  /** Returns an error that reports this header as it was sent. */
  public InvalidHeaderException refuse(String name, S3Error error) {
    return new InvalidHeaderException(error, name, values.get(name));
  }

  /** Returns a 400 InvalidRequest that reports this header as it was sent. */
  public InvalidHeaderException invalidRequest(String name, String message) {
    return refuse(name, S3Errors.invalidRequest(message));
  }

  /** Returns S3's usual error for a malformed value. */
  public InvalidHeaderException invalidValue(String name) {
    return invalidRequest(name, "Value for " + name + " header is invalid.");
  }
}

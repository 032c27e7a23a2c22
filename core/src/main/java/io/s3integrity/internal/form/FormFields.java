package io.s3integrity.internal.form;

import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.internal.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** A form's fields by lower-case name. Unlike a header's, a value keeps its blanks. Immutable. */
public final class FormFields {
  /** The most bytes that may come before a form's file. */
  static final int MAX_LENGTH = 20 * 1024;

  public static final String POLICY = "policy";

  private final Map<String, String> values;

  private FormFields(Map<String, String> values) {
    this.values = Collections.unmodifiableMap(values);
  }

  /** Refuses a repeated field, since a policy could be tested on one value and the other used. */
  public static FormFields of(Consumer<BiConsumer<String, String>> fields)
      throws InvalidHeaderException {
    List<Map.Entry<String, String>> all = new ArrayList<>();
    fields.accept((name, value) -> all.add(Map.entry(Text.lowerCase(name), value)));
    Map<String, String> values = new LinkedHashMap<>();
    for (Map.Entry<String, String> field : all) {
      if (values.put(field.getKey(), field.getValue()) != null) {
        throw FormErrors.invalid("The field is repeated.", field.getKey(), field.getValue());
      }
    }
    return new FormFields(values);
  }

  static boolean isIgnored(String name) {
    return name.startsWith("x-ignore-");
  }

  public Optional<String> get(String name) {
    return Optional.ofNullable(values.get(Text.lowerCase(name)));
  }

  public boolean has(String name) {
    return get(name).isPresent();
  }

  /** Takes the name as S3's error spells it. An empty field counts as missing. */
  public String require(String name) throws InvalidHeaderException {
    return get(name).filter(value -> !value.isEmpty()).orElseThrow(() -> FormErrors.missing(name));
  }

  public Map<String, String> asMap() {
    return values;
  }
}

package io.s3integrity.servlet;

import jakarta.servlet.http.HttpServletRequest;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A request whose headers and length describe the decoded payload, through every accessor. */
class DecodedHeaders extends FormlessRequest {
  /** What the servlet API answers for a number that is absent. */
  private static final int ABSENT = -1;

  private final Map<String, Optional<String>> corrections;

  /** Takes each header's new value by its name in lower case, or empty where it is removed. */
  DecodedHeaders(HttpServletRequest request, Map<String, Optional<String>> corrections) {
    super(request);
    this.corrections = corrections;
  }

  @Override
  public long getContentLengthLong() {
    Optional<String> value = corrections.get("content-length");
    return value == null
        ? super.getContentLengthLong()
        : value.map(Long::parseLong).orElse((long) ABSENT);
  }

  @Override
  public int getContentLength() {
    long size = getContentLengthLong();
    return size > Integer.MAX_VALUE ? ABSENT : (int) size;
  }

  @Override
  public @Nullable String getContentType() {
    Optional<String> value = corrections.get("content-type");
    return value == null ? super.getContentType() : value.orElse(null);
  }

  @Override
  public @Nullable String getHeader(String name) {
    Optional<String> value = corrections.get(name.toLowerCase(Locale.ROOT));
    return value == null ? super.getHeader(name) : value.orElse(null);
  }

  @Override
  public Enumeration<String> getHeaders(String name) {
    Optional<String> value = corrections.get(name.toLowerCase(Locale.ROOT));
    return value == null
        ? super.getHeaders(name)
        : Collections.enumeration(value.stream().toList());
  }

  @Override
  public int getIntHeader(String name) {
    Optional<String> value = corrections.get(name.toLowerCase(Locale.ROOT));
    return value == null ? super.getIntHeader(name) : value.map(Integer::parseInt).orElse(ABSENT);
  }

  @Override
  public long getDateHeader(String name) {
    String value = getHeader(name);
    if (value == null) {
      return ABSENT;
    }
    if (super.getHeader(name) != null) {
      return super.getDateHeader(name);
    }
    // It comes from the query, so the container cannot read it.
    try {
      return DateTimeFormatter.RFC_1123_DATE_TIME.parse(value, Instant::from).toEpochMilli();
    } catch (DateTimeException e) {
      throw new IllegalArgumentException("The header " + name + " is no date");
    }
  }

  @Override
  public Enumeration<String> getHeaderNames() {
    List<String> names = new ArrayList<>(Collections.list(super.getHeaderNames()));
    names.removeIf(name -> getHeader(name) == null);
    corrections.forEach(
        (name, value) -> {
          if (value.isPresent() && super.getHeader(name) == null) {
            names.add(name);
          }
        });
    return Collections.enumeration(names);
  }
}

package io.s3integrity.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.Part;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A request whose body is never taken for a form. An object can have any content type, and a
 * container that is asked for a form's parameters reads the body, unchecked and for good.
 */
class FormlessRequest extends HttpServletRequestWrapper {
  FormlessRequest(HttpServletRequest request) {
    super(request);
  }

  /** The container goes by the type that was sent, whatever a subclass shows. */
  final boolean hasFormType() {
    String type = Objects.toString(super.getContentType(), "").toLowerCase(Locale.ROOT);
    return type.contains("application/x-www-form-urlencoded") || type.contains("multipart/");
  }

  @Override
  public Map<String, String[]> getParameterMap() {
    if (!hasFormType()) {
      return super.getParameterMap();
    }
    Map<String, List<String>> lists = new LinkedHashMap<>();
    for (String piece : String.join("&", queries()).split("&", -1)) {
      String[] pair = piece.split("=", 2);
      if (!piece.isEmpty()) {
        lists
            .computeIfAbsent(decode(pair[0]), name -> new ArrayList<>())
            .add(pair.length < 2 ? "" : decode(pair[1]));
      }
    }
    Map<String, String[]> parameters = new LinkedHashMap<>();
    lists.forEach((name, values) -> parameters.put(name, values.toArray(String[]::new)));
    return Collections.unmodifiableMap(parameters);
  }

  @Override
  public String @Nullable [] getParameterValues(String name) {
    return hasFormType() ? getParameterMap().get(name) : super.getParameterValues(name);
  }

  @Override
  public @Nullable String getParameter(String name) {
    String[] values = getParameterValues(name);
    return values == null || values.length == 0 ? null : values[0];
  }

  @Override
  public Enumeration<String> getParameterNames() {
    return Collections.enumeration(getParameterMap().keySet());
  }

  @Override
  public Collection<Part> getParts() throws ServletException {
    throw noParts();
  }

  @Override
  public Part getPart(String name) throws ServletException {
    throw noParts();
  }

  /** The query of a dispatch adds to the request's own, and comes before it. */
  private List<String> queries() {
    return Stream.of(
            getAttribute(RequestDispatcher.INCLUDE_QUERY_STRING),
            getQueryString(),
            getAttribute(RequestDispatcher.FORWARD_QUERY_STRING),
            getAttribute(AsyncContext.ASYNC_QUERY_STRING))
        .filter(Objects::nonNull)
        .map(Object::toString)
        .distinct()
        .toList();
  }

  private static ServletException noParts() {
    return new ServletException(
        "The container would read this body unchecked. Read it with getInputStream(), or have the"
            + " IntegrityFilter's PolicySource pass the request on");
  }

  /** A broken escape stays as it is, as in the library's own reading of a query. */
  private static String decode(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException brokenEscape) {
      return text;
    }
  }
}

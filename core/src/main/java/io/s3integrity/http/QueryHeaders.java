package io.s3integrity.http;

import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.internal.Query;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.S3Errors;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** The headers that a presigner has moved into a request's query. S3 reads them there too. */
final class QueryHeaders {
  /** These decide whether a call happens, and on which bytes, so none may be overlooked. */
  private static final Pattern BINDING =
      Pattern.compile(
          "(x-amz-copy-source-)?if-(match|none-match|modified-since|unmodified-since|range)"
              + "|x-amz-(if-.*|copy-source(-range)?|metadata-directive|mp-object-size"
              + "|write-offset-bytes)");

  /** Not {@code Expires}, which is a parameter of SigV2, nor a digest, which S3 ignores there. */
  private static final Pattern DESCRIBING =
      Pattern.compile(
          "cache-control|content-(disposition|encoding|language|type)"
              + "|x-amz-(meta-.*|storage-class)");

  /** One parameter. Its value has a character for each byte, and is absent if no header can. */
  private record Moved(String name, String asSent, Optional<String> value) {
    boolean isBinding() {
      return QueryHeaders.isBinding(name);
    }

    boolean isIn(HeaderIndex headers) {
      return value
          .map(List::of)
          .equals(Optional.of(headers.lines(name).stream().distinct().toList()));
    }
  }

  private final List<Moved> moved = new ArrayList<>();

  /** Reads what follows the question mark. */
  QueryHeaders(String query) {
    for (Map.Entry<String, String> pair : Query.pairs(query)) {
      String name = Text.lowerCase(Query.decode(pair.getKey()));
      if (isBinding(name) || DESCRIBING.matcher(name).matches()) {
        moved.add(new Moved(name, pair.getValue(), headerValue(name, pair.getValue())));
      }
    }
  }

  /** Takes a name in lower case. */
  static boolean isBinding(String name) {
    return BINDING.matcher(name).matches();
  }

  private static Optional<String> headerValue(String name, String escaped) {
    return Query.headerValue(escaped).filter(value -> Text.isHeaderName(name));
  }

  /** Returns the sent headers with these among them. The query's value counts, as it was signed. */
  Headers addTo(Headers sent) throws InvalidHeaderException {
    if (moved.isEmpty()) {
      return sent;
    }
    var index = HeaderIndex.of(sent::forEach);
    Map<String, String> added = new LinkedHashMap<>();
    for (Moved each : moved) {
      String value = each.value().orElseThrow(() -> invalid(each));
      String earlier = added.put(each.name(), value);
      boolean hasAnotherValue =
          (earlier != null && !earlier.equals(value))
              || (index.has(each.name()) && !each.isIn(index));
      if (hasAnotherValue && each.isBinding()) {
        throw invalid(each);
      }
    }
    return action -> {
      sent.forEach(
          (name, value) -> {
            if (!added.containsKey(Text.lowerCase(name))) {
              action.accept(name, value);
            }
          });
      added.forEach(action);
    };
  }

  /** Tells whether the headers have this one just as the query does. */
  boolean isAmong(HeaderIndex headers, String name) {
    return moved.stream().anyMatch(each -> each.name().equals(name) && each.isIn(headers));
  }

  /** Returns the conditions and copy headers that code would miss if it read only these headers. */
  List<String> bindingAndNotAmong(HeaderIndex headers) {
    return moved.isEmpty()
        ? List.of()
        : moved.stream()
            .filter(each -> each.isBinding() && !each.isIn(headers))
            .map(Moved::name)
            .toList();
  }

  /** Returns the conditions and copy headers that are among these headers too. */
  Map<String, Optional<String>> bindingAndAmong(HeaderIndex headers) {
    if (moved.isEmpty()) {
      return Map.of();
    }
    Map<String, Optional<String>> found = new LinkedHashMap<>();
    for (Moved each : moved) {
      if (each.isBinding() && each.isIn(headers)) {
        found.put(each.name(), each.value());
      }
    }
    return found;
  }

  private static InvalidHeaderException invalid(Moved parameter) {
    return S3Errors.invalidValue(parameter.name(), Query.decode(parameter.asSent()));
  }
}

package io.s3integrity.call;

import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.internal.Query;
import io.s3integrity.internal.RequestTarget;
import io.s3integrity.internal.form.FormFields;
import io.s3integrity.internal.header.S3Errors;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A request's query, decoded strictly: replacing a byte would make two prefixes or ids one. */
final class QueryParameters {
  private final List<Map.Entry<String, String>> escaped;
  private final Map<String, String> values = new LinkedHashMap<>();

  QueryParameters(String query) throws RequestRefusedException {
    escaped = Query.pairs(query);
    for (Map.Entry<String, String> pair : escaped) {
      values.putIfAbsent(decode(pair.getKey()), decode(pair.getValue()));
    }
  }

  /** Takes a form's fields, which stand in for the query that its policy does not cover. */
  QueryParameters(FormFields fields) {
    escaped = List.of();
    values.putAll(fields.asMap());
  }

  Map<String, String> asMap() {
    return Collections.unmodifiableMap(values);
  }

  Optional<String> get(String name) throws InvalidHeaderException {
    return escaped(name).map(unused -> values.get(name));
  }

  /** Returns a value that is to be sent back in a header. */
  Optional<String> asHeaderValue(String name) throws InvalidHeaderException {
    Optional<String> sent = escaped(name);
    Optional<String> value = sent.flatMap(Query::headerValue);
    if (sent.isPresent() && value.isEmpty()) {
      throw S3Errors.invalidValue(name, Query.decode(sent.get()));
    }
    return value;
  }

  /** A signature does not cover the order of a repeated parameter, so none may depend on it. */
  private Optional<String> escaped(String name) throws InvalidHeaderException {
    if (!values.containsKey(name)) {
      return Optional.empty();
    }
    List<String> sent =
        escaped.stream()
            .filter(pair -> Query.decode(pair.getKey()).equals(name))
            .map(Map.Entry::getValue)
            .distinct()
            .toList();
    if (sent.size() > 1) {
      throw S3Errors.invalidValue(name, Query.decode(sent.get(1)));
    }
    return sent.stream().findFirst();
  }

  private static String decode(String text) throws RequestRefusedException {
    return RequestTarget.decode(text.replace('+', ' ')).orElseThrow(S3Errors::invalidUri);
  }
}

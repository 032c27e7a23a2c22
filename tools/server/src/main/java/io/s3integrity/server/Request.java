package io.s3integrity.server;

import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpRequest;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.http.Headers;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;

/**
 * A request's head, taken apart.
 *
 * @param head with the headers that a presigner moved to the query back in their place
 */
record Request(HttpRequest head, Address address, Map<String, String> query) {
  private static final Set<String> STORED_HEADERS =
      Set.of(
          "cache-control",
          "content-disposition",
          "content-encoding",
          "content-language",
          "content-type",
          "expires");

  static Request parse(HttpRequest sent) throws IntegrityException {
    String[] pathAndQuery = sent.uri().replaceFirst("(?i)^https?://[^/?]*", "").split("\\?", 2);
    Map<String, String> query = new TreeMap<>();
    for (String parameter :
        pathAndQuery.length < 2 ? List.<String>of() : List.of(pathAndQuery[1].split("&"))) {
      String[] pair = parameter.replace('+', ' ').split("=", 2);
      query.putIfAbsent(Address.decode(pair[0]), pair.length < 2 ? "" : Address.decode(pair[1]));
    }
    var head =
        new DefaultHttpRequest(
            sent.protocolVersion(), sent.method(), String.join("?", pathAndQuery));
    Headers.ofRequest(sent.uri(), Headers.of(sent.headers())).forEach(head.headers()::add);
    return new Request(head, Address.parse(pathAndQuery[0]), Collections.unmodifiableMap(query));
  }

  /** Returns the headers as the library reads them. */
  Headers headers() {
    return Headers.of(head.headers());
  }

  Optional<String> header(String name) {
    return Optional.ofNullable(head.headers().get(name));
  }

  Optional<String> parameter(String name) {
    return Optional.ofNullable(query.get(name));
  }

  /** Returns the headers to keep with an object. The handler has already dropped aws-chunked. */
  Map<String, String> metadata() {
    Map<String, String> metadata = new TreeMap<>();
    for (Map.Entry<String, String> line : head.headers()) {
      String name = line.getKey().toLowerCase(Locale.ROOT);
      if (STORED_HEADERS.contains(name) || name.startsWith("x-amz-meta-")) {
        metadata.merge(name, line.getValue(), (first, second) -> first + "," + second);
      }
    }
    metadata.putIfAbsent("content-type", "binary/octet-stream");
    return metadata;
  }

  /** Reads a parameter or header that holds a count, such as {@code max-keys}. */
  OptionalInt count(String name) throws RequestRefusedException {
    Optional<String> text = parameter(name).or(() -> header(name)).filter(each -> !each.isEmpty());
    if (text.isEmpty()) {
      return OptionalInt.empty();
    }
    // The JDK alone would also take a sign, and the digits of other scripts.
    if (!text.get().matches("0*[0-9]{1,10}") || Long.parseLong(text.get()) > Integer.MAX_VALUE) {
      throw Refusals.invalidArgument(name, text.get());
    }
    return OptionalInt.of(Integer.parseInt(text.get()));
  }

  /** Reads a page size, which S3 caps at 1000. */
  int pageSize(String name) throws RequestRefusedException {
    return Math.min(count(name).orElse(1000), 1000);
  }
}

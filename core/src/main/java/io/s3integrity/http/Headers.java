package io.s3integrity.http;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.internal.RequestTarget;
import java.util.Collection;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * The header lines of a request or response, from any HTTP library. Names may be in any case. The
 * views skip an entry with a null name, which is how {@code HttpURLConnection} gives the status
 * line.
 */
@FunctionalInterface
public interface Headers {
  /** Gives each line's name and value to the action, once per line. */
  void forEach(BiConsumer<String, String> action);

  /** Returns no headers. */
  static Headers none() {
    return action -> {};
  }

  /** Views a map with one value per name. */
  static Headers of(Map<String, String> headers) {
    return of(headers.entrySet());
  }

  /** Views lines such as Netty's {@code HttpHeaders} or Vert.x's {@code MultiMap}. */
  static Headers of(Iterable<? extends Map.Entry<String, String>> lines) {
    return action -> {
      for (Map.Entry<String, String> line : lines) {
        if (line.getKey() != null) {
          action.accept(line.getKey(), line.getValue());
        }
      }
    };
  }

  /** Views a map with a list of values per name, as the JDK's HTTP server and client have. */
  static Headers ofLists(Map<String, ? extends Collection<String>> headers) {
    return action ->
        headers.forEach(
            (name, values) -> {
              if (name != null) {
                values.forEach(value -> action.accept(name, value));
              }
            });
  }

  /**
   * Returns a request's headers as S3 reads them: those that were sent, and those that a presigner
   * has moved into the query. These are the conditions, the copy source and its range, the content
   * headers and the metadata. Verify the signature with the headers as sent, and give the result to
   * every other call.
   *
   * <p>Where a content header or metadata is both sent and in the query, the query's value counts.
   * The Netty handler and the servlet filter add the conditions and copy headers to the request
   * that they pass on, but not the metadata.
   *
   * @param target the path and query as on the request line
   * @throws IntegrityException 400 if a parameter can be no header, or a condition or copy header
   *     has two values
   */
  static Headers ofRequest(String target, Headers sent) throws IntegrityException {
    return target.indexOf('?') < 0
        ? sent
        : new QueryHeaders(RequestTarget.parse(target).query()).addTo(sent);
  }
}

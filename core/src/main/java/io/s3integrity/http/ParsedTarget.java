package io.s3integrity.http;

import io.s3integrity.internal.Query;
import io.s3integrity.internal.RequestTarget;

/** A request's target, as on the request line. */
final class ParsedTarget {
  /** What a path names if its first segment is the bucket. */
  enum Scope {
    SERVICE,
    BUCKET,
    OBJECT
  }

  private static final Query NO_QUERY = new Query("");
  private static final QueryHeaders NO_QUERY_HEADERS = new QueryHeaders("");

  final Query query;
  final QueryHeaders queryHeaders;
  final Scope scope;

  /** Whether the path is empty, and so names no object in either style. */
  final boolean isRoot;

  ParsedTarget(String text) {
    RequestTarget parts = RequestTarget.parse(text);
    query = parts.query().isEmpty() ? NO_QUERY : new Query(parts.query());
    queryHeaders = parts.query().isEmpty() ? NO_QUERY_HEADERS : new QueryHeaders(parts.query());
    String path = parts.path();
    int bucket = path.startsWith("/") ? 1 : 0;
    isRoot = bucket == path.length();
    int bucketEnd = bucket;
    while (bucketEnd < path.length() && slashLength(path, bucketEnd) == 0) {
      bucketEnd++;
    }
    if (bucketEnd + slashLength(path, bucketEnd) < path.length()) {
      scope = Scope.OBJECT;
    } else {
      scope = bucketEnd == bucket ? Scope.SERVICE : Scope.BUCKET;
    }
  }

  /** Returns the length of the slash at this place, plain or escaped, or 0 if there is none. */
  private static int slashLength(String path, int at) {
    if (path.startsWith("/", at)) {
      return 1;
    }
    return path.startsWith("%2f", at) || path.startsWith("%2F", at) ? 3 : 0;
  }
}

package io.s3integrity.http;

import io.s3integrity.internal.Query;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A request's target, as on the request line. */
final class Target {
  /** What a path names if its first segment is the bucket. */
  enum Scope {
    SERVICE,
    BUCKET,
    OBJECT
  }

  private static final Pattern SCHEME_AND_HOST = Pattern.compile("(?i)https?://[^/?]*");
  private static final Pattern SLASH = Pattern.compile("/|%2[fF]");

  final Query query;
  final Scope scope;

  /** Whether the path is empty, and so names no object in either style. */
  final boolean isRoot;

  Target(String text) {
    int queryStart = text.indexOf('?');
    query = new Query(queryStart < 0 ? "" : text.substring(queryStart + 1));
    String path = queryStart < 0 ? text : text.substring(0, queryStart);
    Matcher host = SCHEME_AND_HOST.matcher(path);
    path = host.lookingAt() ? path.substring(host.end()) : path;
    path = path.startsWith("/") ? path.substring(1) : path;
    isRoot = path.isEmpty();
    String[] bucketAndKey = SLASH.split(path, 2);
    if (bucketAndKey.length == 2 && !bucketAndKey[1].isEmpty()) {
      scope = Scope.OBJECT;
    } else {
      scope = bucketAndKey[0].isEmpty() ? Scope.SERVICE : Scope.BUCKET;
    }
  }
}

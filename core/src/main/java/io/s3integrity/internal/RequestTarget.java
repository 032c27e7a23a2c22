package io.s3integrity.internal;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The two parts of a request line's target, both still escaped.
 *
 * @param path without any scheme and host
 * @param query what follows the question mark
 */
public record RequestTarget(String path, String query) {
  private static final Pattern SCHEME_AND_HOST = Pattern.compile("(?i)https?://[^/?]*");

  public static RequestTarget parse(String text) {
    int mark = text.indexOf('?');
    String path = mark < 0 ? text : text.substring(0, mark);
    return new RequestTarget(
        path.startsWith("/") ? path : withoutHost(path), mark < 0 ? "" : text.substring(mark + 1));
  }

  private static String withoutHost(String path) {
    Matcher host = SCHEME_AND_HOST.matcher(path);
    return host.lookingAt() ? path.substring(host.end()) : path;
  }
}
